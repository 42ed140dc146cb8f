import { LRUCache } from 'lru-cache'
import { ANYTHING, EMPTY, END, either, oneCharacter, repeated, sequence, type Prefix } from './prefix.js'

// These read the source of a JavaScript regular expression that has the `v` flag.

const ESCAPE = /\\(?:[pPu]\{[^}]*\}|u\w{4}|x\w\w|c\w|k<[^>]*>|\d+|.)/
const FLAT_CLASS = /\[(?:[^[\]\\]|\\.)*\]/
const GROUP_START = /\((?:\?(?:[:=!]|<[=!]|<[^>]*>))?/
const QUANTIFIER = /(?:[*+?]|\{[\d,]+\})\??/
const TOKEN = new RegExp(
  `${[ESCAPE, FLAT_CLASS, GROUP_START, QUANTIFIER].map((part) => part.source).join('|')}|.`,
  'gsu',
)

/** Tokens that stand for no character. */
const STRUCTURE = /^(?:[$()*+?^{|]|\\[bBk1-9])/
const ASCII = String.fromCharCode(...Array(128).keys())

/** The source in pieces, with each character class in one. */
function tokensOf(source: string): string[] {
  const tokens: string[] = []
  let depth = 0
  for (const token of source.match(TOKEN) ?? []) {
    if (depth > 0) tokens[tokens.length - 1] += token
    else tokens.push(token)
    if (token === '[') depth++
    else if (token === ']') depth--
  }
  return tokens
}

interface CharacterSet {
  prefix: Prefix
  asciiSource: string
}

const characterSets = new LRUCache<string, CharacterSet>({ max: 4096 })

const escaped = (code: number): string =>
  /\w/.test(ASCII[code]) ? ASCII[code] : `\\x${code.toString(16).padStart(2, '0')}`

/** Asks the regex engine itself which ASCII characters a literal, an escape or a class stands for. */
function characterSet(token: string, ignoreCase: boolean): CharacterSet {
  const key = ignoreCase ? `i ${token}` : token
  let set = characterSets.get(key)
  if (!set) {
    const runs = [...ASCII.matchAll(new RegExp(`${token}+`, ignoreCase ? 'giv' : 'gv'))]
    const ranges = runs.map((run) => `${escaped(run.index)}-${escaped(run.index + run[0].length - 1)}`)
    const codes = runs.flatMap((run) => [...run[0]].map((character) => character.charCodeAt(0)))
    // A bare digit could run into a back-reference before it.
    const isLiteral = codes.length === 1 && !/\d/.test(ASCII[codes[0]])
    set = { prefix: oneCharacter(codes), asciiSource: isLiteral ? escaped(codes[0]) : `[${ranges.join('')}]` }
    characterSets.set(key, set)
  }
  return set
}

/** The same expression for ASCII text, without the `v` flag. Rid of Unicode's large classes, it compiles far faster. */
export function asciiSourceOf({ source, ignoreCase }: RegExp): string {
  return tokensOf(source)
    .map((token) => (STRUCTURE.test(token) ? token : characterSet(token, ignoreCase).asciiSource))
    .join('')
}

/** What the text must begin with, where a match begins. */
export function prefixOf({ source, ignoreCase }: RegExp): Prefix {
  const tokens = tokensOf(source)
  let next = 0

  function alternatives(): Prefix {
    let prefix = terms()
    while (tokens[next++] === '|') prefix = either(prefix, terms())
    return prefix
  }

  function terms(): Prefix {
    let prefix = EMPTY
    while (next < tokens.length && tokens[next] !== '|' && tokens[next] !== ')') {
      if (prefix.shortLengths === 0) skipAtom()
      else prefix = sequence(prefix, quantified(atom()))
    }
    return prefix
  }

  function skipAtom(): Prefix {
    let depth = 0
    do depth += Number(tokens[next][0] === '(') - Number(tokens[next++] === ')')
    while (depth > 0)
    return EMPTY
  }

  function atom(): Prefix {
    if (/^\(\?(!|<[=!])/.test(tokens[next])) return skipAtom()
    const token = tokens[next++]
    // What a lookahead asks for stands in for whatever comes after it.
    if (token === '(?=') return sequence(alternatives(), ANYTHING)
    if (token[0] === '(') return alternatives()
    if (token === '$') return END
    if (STRUCTURE.test(token)) return /^\\[k1-9]/.test(token) ? ANYTHING : EMPTY
    return characterSet(token, ignoreCase).prefix
  }

  function quantified(term: Prefix): Prefix {
    if (!/^[*+?{]/.test(tokens[next] ?? '')) return term
    const quantifier = tokens[next++]
    const atLeastOnce = quantifier[0] === '?' ? term : repeated(term)
    return /^([*?]|\{0)/.test(quantifier) ? either(atLeastOnce, EMPTY) : atLeastOnce
  }

  return sequence(alternatives(), ANYTHING)
}
