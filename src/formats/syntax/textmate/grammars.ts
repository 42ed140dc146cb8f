import { readFileSync } from 'node:fs'
import { brotliDecompressSync } from 'node:zlib'
import { BASE_RULE, RULES_PER_GRAMMAR, tablePath } from '../tables.js'
import type { CaptureTable, GrammarTable, Injection, RuleId, RuleTable } from '../tables.js'
import { Matcher } from './matcher.js'

/** Some 9 MB. Scanners are quick to make again, so past this all are dropped. */
const MAX_BLOCKS = 4096

/** What V8 takes for a table and its rules, for each byte of their JSON. */
const TABLE_BYTES_PER_BYTE = 4

/** What V8 takes for a scanner's lists, for each of its blocks. */
const SCANNER_BYTES_PER_BLOCK = 500

/** A RuleTable with the addresses of its programs, and with every field, so that all rules have one shape. */
export class Rule {
  readonly name: string
  readonly contentName: string
  /** Of `match` or `begin`. */
  readonly opening: number[] | undefined
  readonly end: number[] | undefined
  readonly while: number[] | undefined
  readonly captures: CaptureTable[] | undefined
  readonly endCaptures: CaptureTable[] | undefined
  readonly isEndLast: boolean
  readonly quoted: number[] | undefined
  /** Undefined for a rule that matches once. */
  readonly rules: RuleId[] | undefined

  constructor(
    readonly id: RuleId,
    table: RuleTable,
    address: number,
  ) {
    const located = (offsets?: number[]): number[] | undefined => offsets?.map((offset) => address + offset)
    this.name = table.name ?? ''
    this.contentName = table.contentName ?? ''
    this.opening = located(table.match ?? table.begin)
    this.end = located(table.end)
    this.while = located(table.while)
    this.captures = table.captures
    this.endCaptures = table.endCaptures
    this.isEndLast = table.isEndLast ?? false
    this.quoted = table.quoted
    this.rules = table.rules
  }
}

/** The patterns that are searched for together. */
export interface Scanner {
  blocks: number[]
  /** For each place in the blocks, the rule that its program opens, or undefined for the open rule's end. */
  rules: (Rule | undefined)[]
}

interface Grammar {
  table: GrammarTable
  address: number
  rules: (Rule | undefined)[]
}

/** The rules of every grammar. Each grammar is read when a text first reaches one of its rules. */
export class Grammars {
  readonly matcher = new Matcher()
  private readonly loaded = new Map<number, Grammar>()
  private readonly languages = new Map<string, Language>()
  private tableBytes = 0

  /** `names` are the catalogue's, which bounds what is loaded. */
  constructor(private readonly names: string[]) {}

  get bytes(): number {
    return this.matcher.bytes + this.tableBytes + this.matcher.blocksInUse * SCANNER_BYTES_PER_BLOCK
  }

  language(id: string): Language {
    let language = this.languages.get(id)
    if (!language) {
      const index = this.names.indexOf(id)
      language = new Language(this, this.rule(index * RULES_PER_GRAMMAR), this.grammar(index).table.injections)
      this.languages.set(id, language)
    }
    return language
  }

  rule(id: RuleId): Rule {
    const { table, address, rules } = this.grammar(Math.floor(id / RULES_PER_GRAMMAR))
    const index = id % RULES_PER_GRAMMAR
    return (rules[index] ??= new Rule(id, table.rules[index], address))
  }

  /** To be called between lines, when no scanner is in use. */
  trim(): void {
    if (this.matcher.blocksInUse <= MAX_BLOCKS) return
    for (const language of this.languages.values()) language.dropScanners()
    this.matcher.freeBlocks()
  }

  private grammar(index: number): Grammar {
    let grammar = this.loaded.get(index)
    if (!grammar) {
      const packed = readFileSync(tablePath(`grammars/${this.names[index]}.br`))
      const file = brotliDecompressSync(packed, { chunkSize: 1 << 18 })
      const split = file.indexOf('\n')
      const table = JSON.parse(file.toString('utf8', 0, split)) as GrammarTable
      const address = this.matcher.load(file.subarray(split + 1), table.sets)
      grammar = { table, address, rules: new Array<Rule>(table.rules.length) }
      this.loaded.set(index, grammar)
      this.tableBytes += split * TABLE_BYTES_PER_BYTE
    }
    return grammar
  }
}

/** Rules as they apply in a text of one language, which decides what is injected and what `$base` means. */
export class Language {
  private readonly scanners = new Map<Rule, Scanner>()
  private readonly whileScanners = new Map<Rule, Scanner>()
  /** By the open rule, and then by the key of the injections. */
  private readonly injectedScanners = new Map<Rule, Map<string, Scanner>>()

  constructor(
    readonly grammars: Grammars,
    readonly top: Rule,
    readonly injections: Injection[],
  ) {}

  /** For what can come inside `rule`. `injected` lists the injections that apply, a character for each. */
  scanner(rule: Rule, injected: string): Scanner {
    if (injected === '') {
      let scanner = this.scanners.get(rule)
      if (!scanner) this.scanners.set(rule, (scanner = this.scannerOf(this.contentsOf(rule), rule.end)))
      return scanner
    }
    let scanners = this.injectedScanners.get(rule)
    if (!scanners) this.injectedScanners.set(rule, (scanners = new Map<string, Scanner>()))
    let scanner = scanners.get(injected)
    if (!scanner) scanners.set(injected, (scanner = this.scannerOf(this.injectedContentsOf(rule, injected), rule.end)))
    return scanner
  }

  whileScanner(rule: Rule): Scanner {
    let scanner = this.whileScanners.get(rule)
    if (!scanner) this.whileScanners.set(rule, (scanner = this.scannerOf([undefined], rule.while)))
    return scanner
  }

  dropScanners(): void {
    for (const scanners of [this.scanners, this.whileScanners, this.injectedScanners]) scanners.clear()
  }

  private injectedContentsOf(rule: Rule, injected: string): Scanner['rules'] {
    const injections = Array.from(injected, (character) => this.injections[character.charCodeAt(0)])
    const contents = (isFirst: boolean): Scanner['rules'] =>
      injections
        .filter((injection) => injection.isFirst === isFirst)
        .flatMap((injection) => this.contentsOf(this.grammars.rule(injection.rule)).filter(Boolean))
    return [...new Set([...contents(true), ...this.contentsOf(rule), ...contents(false)])]
  }

  /** The rules with patterns that `rule` lists, however indirectly, and undefined in the place of its end. */
  private contentsOf(rule: Rule): Scanner['rules'] {
    if (!rule.rules) return [rule]
    const seen = new Set<Rule>()
    const visit = (id: RuleId): void => {
      const each = id === BASE_RULE ? this.top : this.grammars.rule(id)
      if (seen.has(each)) return
      seen.add(each)
      if (!each.opening) each.rules?.forEach(visit)
    }
    rule.rules.forEach(visit)
    const contents = [...seen].filter(({ opening }) => opening)
    return !rule.end ? contents : rule.isEndLast ? [...contents, undefined] : [undefined, ...contents]
  }

  private scannerOf(contents: Scanner['rules'], end: number[] = []): Scanner {
    const programs: number[] = []
    const rules: Scanner['rules'] = []
    for (const rule of contents) {
      for (const program of rule?.opening ?? end) {
        programs.push(program)
        rules.push(rule)
      }
    }
    return { blocks: this.grammars.matcher.index(programs), rules }
  }
}
