const WORDS = `actinobacterium actinomycete chimeric coccus crenarchaeote culture cyanobiont euryarchaeote
  marine methanogen methanogenic planctomycete planktonic symbiote transconjugant [Bb]acterial [Bb]acterium
  [Tt]axon`

const FRAGMENTS = String.raw`acidophile aerobic archaeon atypical Barophile Chloroplast Cloning cluster
  -containing cyanobacterium degrading disease environmental\x20samples epibiont eubacterium halophilic isolate
  methanotroph microorganism mollicute pathogen [Pp]hytoplasma proteobacterium putative species spirochete str\.
  strain symbiont unclassified uncultured unicellular unidentified unknown`

const anyOf = (list: string): string => `(?:${list.split(/\s+/).join('|')})`

const INFORMAL = new RegExp(
  [
    String.raw`^[a-z]|\d\d|^\W+\w*\d`,
    String.raw`\b(?:[Cc]lone|sp\.)`,
    String.raw`(?:-like|hydrothermal|vector|vent)\b`,
    String.raw`.\b[Bb]acteria\b`,
    String.raw`\b${anyOf(WORDS)}\b`,
    anyOf(FRAGMENTS),
  ].join('|'),
)

/** Whether a species' name is a placeholder, such as `Bacillus sp. X12` or `uncultured bacterium`. */
export function looksInformal(name: string): boolean {
  return INFORMAL.test(name)
}
