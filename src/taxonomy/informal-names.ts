const WORDS = `actinobacterium actinomycete chimeric coccus crenarchaeote culture cyanobiont euryarchaeote
  marine methanogen methanogenic planctomycete planktonic symbiote transconjugant [Bb]acterial [Bb]acterium
  [Tt]axon`

const FRAGMENTS = String.raw`acidophile aerobic archaeon atypical Barophile Chloroplast Cloning cluster
  -containing cyanobacterium degrading disease environmental\x20samples epibiont eubacterium halophilic isolate
  methanotroph microorganism mollicute pathogen [Pp]hytoplasma proteobacterium putative species spirochete str\.
  strain symbiont unclassified uncultured unicellular unidentified unknown`

const anyOf = (list: string): string => `(?:${list.split(/\s+/).join('|')})`

// Most informal names show it so, and this is ten times quicker to find than the rest.
const PLAINLY_INFORMAL = /\d\d|\bsp\./

const INFORMAL = new RegExp(
  [
    String.raw`^[a-z]|^\W+\w*\d`,
    String.raw`\b[Cc]lone`,
    String.raw`(?:-like|hydrothermal|vector|vent)\b`,
    String.raw`.\b[Bb]acteria\b`,
    String.raw`\b${anyOf(WORDS)}\b`,
    anyOf(FRAGMENTS),
  ].join('|'),
)

/** Whether a species' name is a placeholder, such as `Bacillus sp. X12` or `uncultured bacterium`. */
export function looksInformal(name: string): boolean {
  return PLAINLY_INFORMAL.test(name) || INFORMAL.test(name)
}
