import { NONE } from '../../../tree/topology.js'
import type { PageData, RankData } from '../page-data.js'
import type { Layout } from './layout.js'

const PALETTE =
  '#3b7dd8 #e8833a #2fa37c #9467d0 #d9659f #2aa9c4 #c2a019 #7d9c3a #a9714b #5a5fc4 #e0917f #4f8a8b'.split(' ')
const GOLDEN_ANGLE = 137.508
export const NEUTRAL = '#98a1ae'
const MIXED = -2

/** A taxon of the chosen rank. */
export interface Group {
  taxon: number
  name: string
  colour: string
  rows: number[]
}

/** The rows, grouped by their taxon at one rank. */
export class Colouring {
  /** Largest first. */
  readonly groups: Group[]
  readonly discordant: ReadonlySet<number>
  private readonly groupOfRow: (Group | undefined)[]

  constructor(
    { taxa, taxonOfRow }: PageData,
    readonly rank?: RankData,
  ) {
    const groupOfTaxon: (Group | undefined)[] = []
    taxa.parent.forEach((parent, taxon) => {
      const isGroup = taxa.depth[taxon] === rank?.depth
      const name = taxa.names[taxon] || taxa.ids[taxon]!
      groupOfTaxon.push(isGroup ? { taxon, name, colour: NEUTRAL, rows: [] } : groupOfTaxon[parent])
    })
    this.groupOfRow = taxonOfRow.map((taxon) => groupOfTaxon[taxon])
    this.groupOfRow.forEach((group, row) => group?.rows.push(row))
    this.groups = [...new Set(this.groupOfRow)]
      .filter((group) => group !== undefined)
      .sort((a, b) => b.rows.length - a.rows.length)
    this.groups.forEach((group, at) => {
      group.colour = PALETTE[at] ?? `hsl(${Math.round(at * GOLDEN_ANGLE) % 360} 48% ${44 + (at % 3) * 8}%)`
    })
    this.discordant = new Set(rank?.discordant)
  }

  groupOf(row: number): Group | undefined {
    return this.groupOfRow[row]
  }

  /** The group of a row that agrees with the tree. */
  settledGroupOf(row: number): Group | undefined {
    return this.discordant.has(row) ? undefined : this.groupOfRow[row]
  }

  /** By node: the colour of a clade of one group, strays aside. */
  cladeColours({ topology, leaves }: Layout): string[] {
    const indexOf = new Map(this.groups.map((group, at) => [group, at]))
    const sole = new Int32Array(topology.count).fill(NONE)
    leaves.forEach((leaf, row) => (sole[leaf] = indexOf.get(this.settledGroupOf(row)!) ?? NONE))
    for (let node = topology.count - 1; node > 0; node--) {
      const above = topology.parent[node]!
      if (sole[node] !== NONE)
        sole[above] = sole[above] === NONE || sole[above] === sole[node] ? sole[node]! : MIXED
    }
    const colours = Array.from(sole, (at) => this.groups[at]?.colour ?? NEUTRAL)
    for (const row of this.discordant) colours[leaves[row]!] = this.groupOf(row)!.colour
    return colours
  }

  /** The group of the closest row that agrees with the tree, in the smallest clade that has one. */
  surroundings(row: number, { topology, leaves, firstRow, lastRow }: Layout): Group | undefined {
    let [before, after] = [row, row]
    while (before >= 0 && !this.settledGroupOf(before)) before--
    while (after < leaves.length && !this.settledGroupOf(after)) after++
    for (let node = leaves[row]!; node !== NONE; node = topology.parent[node]!) {
      if (before >= firstRow[node]!) return this.groupOf(before)
      if (after <= lastRow[node]!) return this.groupOf(after)
    }
    return undefined
  }
}
