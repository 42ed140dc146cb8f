import createBidi, { type Bidi, type BidiCharTypeName } from 'bidi-js'
import { isAsciiLetter } from './characters.js'

// Its types describe an ES module, but Node loads its CommonJS build.
const bidi = (createBidi as unknown as () => Bidi)()

/** Right-to-left scripts, and the controls that can raise a level. */
const MAY_REVERSE = /[\u0590-\u08ff\u200f\u202a-\u202e\u2066-\u2069\ufb1d-\ufdff\ufe70-\ufefc\ud802\ud803\ud83a\ud83b]/

/** bidi-js classes each UTF-16 unit alone, so an astral character becomes two units of its class. */
const STAND_INS: Partial<Record<BidiCharTypeName, string>> = {
  L: 'aa',
  R: '\u05d0\u05d0',
  AL: '\u0627\u0627',
  EN: '00',
  AN: '\u0660\u0660',
  ET: '##',
  NSM: '\u0300\u0300',
  BN: '\u200b\u200b',
}

export const mayReverse = (text: string): boolean => MAY_REVERSE.test(text)

/** Whether the first strong character outside any isolate is right-to-left. */
export function startsRightToLeft(text: string): boolean {
  if (isAsciiLetter(text.charCodeAt(0)) || !mayReverse(text)) return false
  let isolates = 0
  for (const char of text) {
    const type = bidi.getBidiCharTypeName(char)
    if (type === 'LRI' || type === 'RLI' || type === 'FSI') isolates++
    else if (type === 'PDI') isolates = Math.max(0, isolates - 1)
    else if (isolates === 0 && (type === 'L' || type === 'R' || type === 'AL')) return type !== 'L'
  }
  return false
}

/** The UAX #9 embedding level of each unit, or undefined where all are 0. */
export function embeddingLevels(text: string, rtl: boolean): Uint8Array | undefined {
  if (!rtl && !mayReverse(text)) return undefined
  const units = text.replace(/[\u{10000}-\u{10ffff}]/gu, (char) => STAND_INS[bidi.getBidiCharTypeName(char)] ?? '!!')
  return bidi.getEmbeddingLevels(units, rtl ? 'rtl' : 'ltr').levels
}

/** Runs in logical order, put in left-to-right order by rule L2. */
export function inVisualOrder<Run extends { level: number }>(runs: Run[]): Run[] {
  const ordered = [...runs]
  const highest = runs.reduce((most, run) => Math.max(most, run.level), 0)
  for (let level = highest; level > 0; level--) {
    for (let start = 0; start < ordered.length; start++) {
      let end = start
      while (end < ordered.length && ordered[end].level >= level) end++
      for (let left = start, right = end - 1; left < right; left++, right--) {
        ;[ordered[left], ordered[right]] = [ordered[right], ordered[left]]
      }
      start = end
    }
  }
  return ordered
}
