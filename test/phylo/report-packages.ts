import { Workspace } from '../support/workspace.js'
import { RAXML_SEARCH } from './sample-logs.js'

export const HOSTILE = '</script><img/src=x/onerror=window.hacked=1>'

/** Two phyla of two genera, with `perGenus` leaves in each. One more leaf, `stray`, lies in the wrong phylum. */
export function reportWorkspace(perGenus = 3, firstGenus = 'Alba') {
  const genera = [firstGenus, 'Bruna', 'Cana', 'Dura']
  const names = genera.map((_, genus) => Array.from({ length: perGenus }, (_, at) => `s${genus}_${at}`))
  names[0][1] = firstGenus === HOSTILE ? HOSTILE : names[0][1]
  const clade = (leaves: string[]): string => {
    if (leaves.length === 1) return `'${leaves[0]}':0.1`
    const half = leaves.length >> 1
    return `(${clade(leaves.slice(0, half))},${clade(leaves.slice(half))})90:0.05`
  }
  const [a, b, c, d] = [['stray', ...names[0]], ...names.slice(1)].map(clade)
  const rows = names.flatMap((leaves, genus) => leaves.map((name) => `${name},g${genus}\n`))
  const phylumOf = (genus: number) => `p${genus >> 1}`
  return new Workspace({
    'tree.nwk': `((${a},${b}):0.1,${c},${d});\n`,
    'seq_info.csv': `seqname,tax_id\nstray,g3\n${rows.join('')}`,
    'taxtable.csv': `tax_id,parent_id,rank,tax_name,root,phylum,genus
r,r,root,root,r,,
p0,r,phylum,Prima,r,p0,
p1,r,phylum,Secunda,r,p1,
${genera.map((name, at) => `g${at},${phylumOf(at)},genus,${name},r,${phylumOf(at)},g${at}\n`).join('')}`,
    'info.txt': RAXML_SEARCH,
  })
}

export const CREATE = 'create -P p -l 16S --no-reroot'
export const ALL_PARTS = '-t tree.nwk -T taxtable.csv -i seq_info.csv -s info.txt'
