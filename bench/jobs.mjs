// Each job's target is a whole-process ratio to one of these, timed in the same run.
export const BASELINES = {
  N: [process.execPath, '-e', '0'],
  U: ['unzip', '-p', 'taxdmp.zip'],
  M: ['md5sum', 'aln.fasta', 'aln.sto'],
}

const CREATE =
  'create -P big.refpkg -l bench -f aln.fasta -S aln.sto -t tree.nwk -s RAxML_info.txt -i seq_info.csv -T taxtable.csv --no-reroot'
const APPEND = '-c phylum,phylum_name,genus,genus_name,species,species_name'

/**
 * Before each run, and untimed, `remove` is deleted and `setup` is run.
 * `large` marks the jobs that also run at ten times the size. Counts in labels are for scale 1.
 */
export const JOBS = [
  { label: '`rp`, a small package', run: 'rp small.refpkg tree', target: [4, 'N'], megabytes: 100 },
  {
    label: '`new_database`',
    run: 'new_database built.db -z taxdmp.zip',
    remove: 'built.db',
    target: [13, 'U'],
    megabytes: 700,
    output: 'built.db',
  },
  { label: '`taxtable`, 10 ids', run: 'taxtable ncbi.db -f ids-10.txt', target: [6, 'N'], megabytes: 150 },
  {
    label: '`taxtable`, 100,000 ids',
    run: 'taxtable ncbi.db -f ids.txt',
    target: [0.8, 'U'],
    megabytes: 400,
  },
  {
    label: '`update_taxids`, 100,000 rows',
    run: 'update_taxids rows.csv ncbi.db',
    target: [0.3, 'U'],
    megabytes: 300,
  },
  {
    label: '`append`, 100,000 rows',
    run: `append rows.csv ncbi.db ${APPEND}`,
    target: [0.4, 'U'],
    megabytes: 400,
    large: true,
  },
  {
    label: '`tax lineage`, a million ids',
    run: 'tax lineage ncbi.db -f many-ids.txt',
    target: [0.8, 'U'],
    megabytes: 400,
  },
  {
    label: '`tax lca`, a million pairs',
    run: 'tax lca ncbi.db -f pairs.txt',
    target: [0.4, 'U'],
    megabytes: 220,
  },
  {
    label: '`tax subtree`, 585,000 nodes',
    run: 'tax subtree ncbi.db $SUBTREE',
    target: [8, 'N'],
    megabytes: 170,
  },
  {
    label: '`create --no-reroot`, 50,000 leaves',
    run: CREATE,
    remove: 'big.refpkg',
    target: [4, 'M'],
    megabytes: 200,
    large: true,
  },
  {
    label: '`check`, the same package',
    run: 'check big.refpkg',
    remove: 'big.refpkg',
    setup: CREATE,
    target: [5, 'M'],
    megabytes: 200,
    large: true,
  },
  {
    label: '`reroot`, the same package',
    run: 'reroot big.refpkg',
    remove: 'big.refpkg',
    setup: CREATE,
    target: [2, 'U'],
    megabytes: 1000,
    large: true,
  },

  // These have no target of their own. Where there is one, it is taxit's time.
  {
    label: '`append`, as UTF-16 with semicolons',
    run: `append excel.csv ncbi.db ${APPEND}`,
    target: [undefined, 'U'],
  },
  { label: '`taxtable`, 10 ids, unindexed', run: 'taxtable plain.db -f ids-10.txt', target: [36, 'N'] },
  { label: '`taxtable`, 100,000 ids, unindexed', run: 'taxtable plain.db -f ids.txt', target: [11, 'U'] },
  { label: '`update_taxids`, unindexed', run: 'update_taxids rows.csv plain.db', target: [2.7, 'U'] },
  { label: '`append`, unindexed', run: `append rows.csv plain.db ${APPEND}`, target: [9, 'U'] },
]
