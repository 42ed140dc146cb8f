import type { Family } from './family.js'

export interface FamilyListing {
  family: string
  aliases: string[]
  source: Family['source']
  weights: number[]
  italic: boolean
}

/** CSS's generic families, and the web-safe names, each of which stands for a font with the same advances. */
const ALIASES: Record<string, string[]> = {
  'JetBrains Mono': ['monospace', 'ui-monospace'],
  Inter: ['sans-serif', 'system-ui', 'ui-sans-serif', 'ui-rounded', 'fantasy'],
  'Noto Serif': ['serif', 'ui-serif', 'cursive'],
  Twemoji: ['emoji'],
  'Noto Sans Math': ['math'],
  'Noto Sans SC': ['fangsong'],
  Arimo: ['Arial', 'Helvetica'],
  Tinos: ['Times New Roman', 'Times'],
  Cousine: ['Courier New', 'Courier'],
  Carlito: ['Calibri'],
}

const HUNDREDS = [100, 200, 300, 400, 500, 600, 700, 800, 900]

/** The families that every request may name. The host's own fonts are not among them. */
export class FontCatalog {
  /** Those that are bundled for one script, by its tag. */
  readonly scriptFamilies = new Map<string, Family>()
  private readonly families = new Map<string, Family>()
  private readonly aliases = new Map<string, Family>()

  /** A custom family takes the place of a bundled one of its name, in fallback too. */
  constructor(bundled: Family[], custom: Family[]) {
    for (const family of [...bundled, ...custom]) this.families.set(family.key, family)
    for (const { key, script, covers } of bundled) {
      // A replacement is tried for the same characters, so that it is not read for every other.
      const family = this.families.get(key)!
      if (script) this.scriptFamilies.set(script, family.covers ? family : { ...family, covers })
    }
    for (const [name, aliases] of Object.entries(ALIASES))
      for (const alias of aliases) this.aliases.set(alias.toLowerCase(), this.find(name)!)
  }

  find(name: string): Family | undefined {
    const key = name.toLowerCase()
    return this.families.get(key) ?? this.aliases.get(key)
  }

  list(): FamilyListing[] {
    return [...this.families.values()].map((family) => {
      const weights = family.members.flatMap(({ weight: [least, most] }) => [
        least,
        ...HUNDREDS.filter((weight) => weight > least && weight <= most),
      ])
      const aliases = Object.entries(ALIASES).flatMap(([name, aliases]) => (this.find(name) === family ? aliases : []))
      return {
        family: family.name,
        aliases: aliases.filter((alias) => this.find(alias) === family),
        source: family.source,
        weights: [...new Set(weights)].sort((a, b) => a - b),
        italic: family.members.some((member) => member.italic),
      }
    })
  }
}
