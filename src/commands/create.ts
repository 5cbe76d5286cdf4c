import { Flags } from '@oclif/core'
import { BaseCommand } from '../cli/base-command.js'
import { commaList, fileFlag, schemaFlag } from '../cli/flags.js'
import { logFlags } from '../cli/log-flags.js'
import type { CreateOptions } from '../refpkg/create.js'
import { Refpkg } from '../refpkg/refpkg.js'
import type { TaxonomySource } from '../taxonomy/source.js'

export default class Create extends BaseCommand {
  static override summary = 'Create a reference package.'
  static override description = `The package appears whole or not at all. Every file is optional, and \`update\` adds more later. Given a tree, a taxtable and a seq_info, it reroots the tree as a further operation, and only warns if it cannot. A file that pplacer would fail on because of how it was saved is stored in the form that pplacer reads; all others are stored byte for byte.`
  static override examples = [
    '<%= config.bin %> create -P 16s.refpkg -l 16S -f aln.fasta -t tree.nwk -s RAxML_info.16s -T taxtable.csv -i seq_info.csv',
    '<%= config.bin %> create -P 16s.refpkg -l 16S -f aln.fasta -t tree.nwk -s tree.log -i seq_info.csv --taxonomy-db ncbi_taxonomy.db',
    '<%= config.bin %> create -P gtdb.refpkg -l ar53 -f aln.fasta -t tree.nwk -s tree.log --lineages taxonomy.tsv',
    '<%= config.bin %> create -P empty.refpkg -l rpoB --package-version 0.1',
  ]
  static override args = {}
  static override flags = {
    'package-name': Flags.string({
      char: 'P',
      required: true,
      helpValue: 'PATH',
      summary: 'The package to create.',
    }),
    locus: Flags.string({
      char: 'l',
      required: true,
      helpValue: 'LOCUS',
      summary: 'The locus that it describes.',
    }),
    clobber: Flags.boolean({ char: 'c', summary: 'Replace the package, or empty folder, that is there.' }),
    author: Flags.string({ char: 'a', helpValue: 'NAME', summary: 'Who made it.' }),
    description: Flags.string({ char: 'd', helpValue: 'TEXT', summary: 'Any description.' }),
    'package-version': Flags.string({ char: 'r', helpValue: 'VERSION', summary: 'Its release.' }),
    'aln-fasta': fileFlag('The alignment, as FASTA. Key: aln_fasta.', 'f'),
    'aln-sto': fileFlag('The alignment, as Stockholm. Key: aln_sto.', 'S'),
    'seq-info': fileFlag('A table with seqname and tax_id. Key: seq_info.', 'i'),
    mask: fileFlag('A mask of alignment columns. Key: mask.', 'm'),
    'model-file': fileFlag("The tree builder's model, such as a .bestModel file. Key: model.", 'M'),
    profile: fileFlag('An alignment profile. Key: profile.', 'p'),
    readme: fileFlag('A description of the package. Key: readme.', 'R'),
    'tree-stats': fileFlag(
      "The tree builder's log, from which phylo_model is derived. Key: tree_stats.",
      's',
    ),
    'tree-file': fileFlag('The tree, as Newick. Key: tree.', 't'),
    taxonomy: fileFlag('A taxtable. Key: taxonomy.', 'T'),
    lineages: fileFlag(
      'Make the taxtable and seq_info from lineage strings, as of GTDB, Greengenes or SILVA.',
    ),
    'lineage-ranks': Flags.string({
      helpValue: 'RANK,...',
      dependsOn: ['lineages'],
      summary: 'The ranks of lineage strings that have no prefixes.',
    }),
    'taxonomy-db': Flags.string({
      helpValue: 'DB',
      summary: 'Make the taxtable by looking up the ids of -i here.',
    }),
    schema: schemaFlag,
    ...logFlags,
    'no-reroot': Flags.boolean({ summary: 'Keep the root of the tree where it is.' }),
    rppr: Flags.string({
      helpValue: 'PATH',
      summary: 'Reroot with this rppr program, not with our own code.',
    }),
  }

  async run(): Promise<void> {
    const { flags } = await this.read(Create)
    const { reporter } = this
    const options: CreateOptions = {
      reporter,
      lineages: flags.lineages,
      lineageRanks: flags['lineage-ranks'] === undefined ? undefined : commaList(flags['lineage-ranks']),
      locus: flags.locus,
      reroot: !flags['no-reroot'],
      rppr: flags.rppr,
      clobber: flags.clobber,
      statsType: flags['stats-type'],
      frequencyType: flags['frequency-type'],
      metadata: {
        author: flags.author,
        description: flags.description,
        package_version: flags['package-version'],
      },
      files: {
        tree_stats: flags['tree-stats'],
        model: flags['model-file'],
        tree: flags['tree-file'],
        seq_info: flags['seq-info'],
        taxonomy: flags.taxonomy,
        mask: flags.mask,
        readme: flags.readme,
        profile: flags.profile,
        aln_fasta: flags['aln-fasta'],
        aln_sto: flags['aln-sto'],
      },
    }
    const create = (taxonomySource?: TaxonomySource): Promise<Refpkg> =>
      Refpkg.create(flags['package-name'], { ...options, taxonomySource })
    const database = flags['taxonomy-db']
    if (database === undefined) await create()
    else
      await (
        await import('../store/open.js')
      ).withDatabase(database, { reporter, schema: flags.schema }, create)
  }
}
