/** What the page's script is given. Nodes and taxa are numbered in preorder, and -1 is none. */
export interface PageData {
  tree?: { parent: number[]; lengths: number[]; labels: string[] }
  taxa: { parent: number[]; depth: number[]; ids: string[]; names: string[] }
  /** The taxon of each leaf from top to bottom, or of each sequence if there is no tree. */
  taxonOfRow: number[]
  /** The ranks at which some row has a taxon, from the root down. */
  ranks: RankData[]
  /** The index of the rank to show first. */
  firstRank: number
}

export interface RankData {
  name: string
  depth: number
  /** The rows that must go for each taxon of the rank to be one piece of the tree. */
  discordant: number[]
  /** How many fewer rows a perfect search might name. */
  slack: number
}
