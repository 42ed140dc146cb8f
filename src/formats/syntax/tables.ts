// The tables that the build makes of Shiki's grammars and themes, so that none is parsed or translated at run time.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import type { Color } from '../../common/color.js'
import type { Theme } from './theme.js'

export interface LanguageInfo {
  id: string
  name: string
  aliases: string[]
}

export interface ThemeInfo {
  id: string
  name: string
  type: 'light' | 'dark'
}

export interface Catalog {
  languages: LanguageInfo[]
  themes: ThemeInfo[]
  /** Each language's id, and the names of the grammars that only others use. */
  grammars: string[]
}

/** A grammar's place in the catalogue times RULES_PER_GRAMMAR, plus the rule's place in it. Or else BASE_RULE. */
export type RuleId = number
export const RULES_PER_GRAMMAR = 1 << 16

/** The top rule of the text's own language, whichever that is. */
export const BASE_RULE = -1

/** The offsets of a pattern's programs: one, unless it has anchors. */
export type PatternTable = number[]

export type CaptureTable = [group: number, name: string, contentName?: string, rule?: RuleId]

/** A rule matches once, or opens with `begin` and lasts until `end` or as long as `while`, or only lists others. */
export interface RuleTable {
  name?: string
  contentName?: string
  match?: PatternTable
  begin?: PatternTable
  end?: PatternTable
  while?: PatternTable
  /** Of `match` or `begin`. */
  captures?: CaptureTable[]
  /** Of `end` or `while`. */
  endCaptures?: CaptureTable[]
  isEndLast?: boolean
  /** The groups of `begin` whose text `end` or `while` asks for. */
  quoted?: number[]
  rules?: RuleId[]
}

/** Tests a stack of scopes. An array asks for those scopes in that order. */
export type Selector = string[] | { not: Selector } | { all: Selector[] } | { any: Selector[] }

/** A rule that applies wherever the selector does. */
export interface Injection {
  selector: Selector
  rule: RuleId
  /** Whether it wins a tie with the open rule's own patterns. */
  isFirst: boolean
}

/** A grammar's file holds this as a line of JSON and then the bytecode, compressed together with Brotli. */
export interface GrammarTable {
  /** The first is the top rule. */
  rules: RuleTable[]
  /** Those for a text in this language, by priority. */
  injections: Injection[]
  /** By its offset, the expression and flags of each set that has only some of the characters beyond ASCII. */
  sets: Record<number, [source: string, flags: string]>
}

/** Leaves a colour or a font style as the enclosing scope has it. */
export const INHERIT = -1

/** `parents` are innermost first, and `>` asks for the very next. */
export type StyleRule = [parents: string[], color: Color, fontStyle: number]

export interface ThemeTable {
  theme: Theme
  /** For each scope that the theme names, its rules, most specific first. Those for '' are the last resort. */
  styles: [scope: string, rules: StyleRule[]][]
}

export const tablePath = (name: string): string =>
  join(dirname(createRequire(import.meta.url).resolve('#package')), 'dist/syntax', name)

export const readCatalog = (): Catalog => JSON.parse(readFileSync(tablePath('catalog.json'), 'utf8')) as Catalog

export const readTheme = (id: string): ThemeTable =>
  JSON.parse(readFileSync(tablePath(`themes/${id}.json`), 'utf8')) as ThemeTable
