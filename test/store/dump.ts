export type DumpTaxon = [id: string, parent: string, rank: string, name: string, uniqueName?: string]

/** An invented taxonomy. Siblings are out of id order, so that dump order shows. */
export const TAXA: DumpTaxon[] = [
  ['1', '1', 'no rank', 'root'],
  ['2', '1', 'superkingdom', 'Bacteria', 'Bacteria <bacteria>'],
  ['5', '2', 'clade', 'Pond group'],
  ['10', '5', 'family', 'Lacunaceae'],
  ['20', '10', 'genus', 'Lacuna'],
  ['23', '20', 'species', 'Lacuna rubra'],
  ['21', '20', 'species', 'Lacuna alba'],
  ['22', '20', 'species', 'Lacuna sp. K12'],
  ['24', '21', 'no rank', 'Lacuna alba "type", Müller'],
  ['25', '22', 'strain', 'Lacuna sp. K12 B'],
  ['40', '10', 'genus', 'Vacua'],
  ['30', '10', 'genus', 'Stagna', 'Stagna <bacteria>'],
  ['33', '30', 'species', 'Stagna minor'],
  ['31', '30', 'species', 'Stagna lenta'],
  ['32', '30', 'species', 'Stagna viridis'],
  ['3', '1', 'superkingdom', 'Eukaryota'],
  ['90', '3', 'genus', 'Stagna', 'Stagna <fishes>'],
]

const rows = (table: string[][]) => table.map((row) => `${row.join('\t|\t')}\t|\n`).join('')

/** The files of an NCBI dump, by their paths under `folder`. */
export function dumpFiles(
  folder = 'dump',
  taxa = TAXA,
  {
    merged = [
      ['19', '21'],
      ['18', '19'],
      ['17', '404'],
    ],
    deleted = ['99'],
  } = {},
) {
  return {
    [`${folder}/nodes.dmp`]: rows(taxa.map(([id, parent, rank]) => [id, parent, rank, '', '0'])),
    [`${folder}/names.dmp`]: rows([
      ...taxa.map(([id, , , name, unique = '']) => [id, name, unique, 'scientific name']),
      ['23', 'Rubrella lacustris', '', 'synonym'],
    ]),
    [`${folder}/merged.dmp`]: rows(merged),
    [`${folder}/delnodes.dmp`]: rows(deleted.map((id) => [id])),
  }
}
