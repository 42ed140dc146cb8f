// Splits text into runs of one script, as a shaper needs. Spaces and punctuation join the run that they are in.
import { SCRIPT_RANGES, SCRIPT_SETS, SCRIPT_TAGS } from './script-table.js'

/** The last, empty tag is for any other script, which the shaper works out. */
const TAGS = [...SCRIPT_TAGS.split(' '), '']

// A set of scripts is a bit for each, in two halves.
const HALF = 31
const ANY = 0

const halvesFrom = (first: number): Int32Array =>
  Int32Array.from(SCRIPT_SETS.split(' '), (set) => {
    const bits = set.split('+').map((tag) => TAGS.indexOf(tag) - first)
    return set === '*' ? -1 : bits.reduce((half, bit) => (bit >= 0 && bit < HALF ? half | (1 << bit) : half), 0)
  })
const [LOW, HIGH] = [halvesFrom(0), halvesFrom(HALF)]

/** The number of each character's set. */
const SETS = new Uint8Array(0x20000)
for (let range = 0, start = 0; range < SCRIPT_RANGES.length; range += 2)
  SETS.fill(SCRIPT_RANGES[range + 1], start, (start += SCRIPT_RANGES[range]))

const setOf = (codePoint: number): number =>
  codePoint < SETS.length ? SETS[codePoint] : codePoint < 0x40000 ? SETS[0x4e00] : ANY

/** An opening bracket has a positive number, and the one that closes it the negative. */
const BRACKETS = new Map(
  Array.from('()[]{}（）［］｛｝「」『』【】《》〈〉〔〕〖〗', (char, at) => [
    char.charCodeAt(0),
    at % 2 === 0 ? at + 1 : -at,
  ]),
)
const BRACKET_DEPTH = 32

const mayBeBracket = (code: number): boolean =>
  code < 0x80 ? code > 0x20 : (code >= 0x3008 && code <= 0x3017) || (code >= 0xff08 && code <= 0xff5d)

export interface ScriptRun {
  end: number
  /** An ISO 15924 tag, or empty for a script that has none here. */
  script: string
}

interface OpenRun {
  end: number
  low: number
  high: number
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits)

export function scriptRuns(text: string): ScriptRun[] {
  let run: OpenRun = { end: 0, low: -1, high: -1 }
  const runs = [run]
  const open: { kind: number; run: OpenRun }[] = []
  for (let offset = 0; offset < text.length; offset = run.end) {
    const codePoint = text.codePointAt(offset)!
    const set = setOf(codePoint)
    let low = LOW[set]
    let high = HIGH[set]
    const bracket = (set === ANY || codePoint > 0x80) && mayBeBracket(codePoint) ? (BRACKETS.get(codePoint) ?? 0) : 0
    const opener = bracket < 0 ? open.findLastIndex(({ kind }) => kind === -bracket) : -1
    // A closing bracket takes the script of the run that opened it.
    if (opener >= 0) ({ low, high } = open.splice(opener)[0].run)
    if (run.low & low || run.high & high) {
      run.low &= low
      run.high &= high
    } else runs.push((run = { end: offset, low, high }))
    run.end = offset + (codePoint > 0xffff ? 2 : 1)
    if (bracket > 0 && open.push({ kind: bracket, run }) > BRACKET_DEPTH) open.shift()
  }
  return runs.map(({ end, low, high }) => ({ end, script: TAGS[low ? lowestBit(low) : HALF + lowestBit(high)] }))
}
