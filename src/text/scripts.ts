// Splits text into runs of one script, as a shaper needs. Spaces and punctuation join the run that they are in.

/** ISO 15924 tags. Any other script counts as one more, whose tag the shaper works out. */
const SCRIPTS =
  'Latn Grek Cyrl Arab Hebr Deva Thai Hani Hira Hang Bopo Armn Geor Beng Guru Gujr Taml Telu Knda Mlym Sinh Laoo Khmr Mymr Tibt Ethi Syrc'.split(
    ' ',
  )
const OTHER = 1 << SCRIPTS.length
const ANY = 2 * OTHER - 1

const PATTERNS = SCRIPTS.map(
  (tag) => new RegExp(tag === 'Hira' ? '\\p{scx=Hira}|\\p{scx=Kana}' : `\\p{scx=${tag}}`, 'u'),
)
const NEUTRAL = /\p{scx=Common}|\p{sc=Inherited}/u

const OPENING = '([{（［｛「『【《〈〔〖'
const CLOSING = ')]}）］｝」』】》〉〕〗'
const BRACKET_DEPTH = 32

const knownSets = new Int32Array(0x20000)

/** The scripts that use a character, one bit each. */
function scriptSet(codePoint: number): number {
  if (codePoint >= knownSets.length) return codePoint < 0x40000 ? scriptSet(0x4e00) : ANY
  if (knownSets[codePoint] === 0) {
    const char = String.fromCodePoint(codePoint)
    const users = (): number => PATTERNS.reduce((set, pattern, bit) => (pattern.test(char) ? set | (1 << bit) : set), 0)
    knownSets[codePoint] = NEUTRAL.test(char) ? ANY : users() || OTHER
  }
  return knownSets[codePoint]
}

export interface ScriptRun {
  end: number
  /** Empty where it is none of SCRIPTS. */
  script: string
}

export function scriptRuns(text: string): ScriptRun[] {
  const runs: { end: number; set: number }[] = [{ end: 0, set: ANY }]
  const open: { kind: number; run: { set: number } }[] = []
  let run = runs[0]
  for (let offset = 0; offset < text.length; offset = run.end) {
    const codePoint = text.codePointAt(offset)!
    let set = scriptSet(codePoint)
    const isShared = (set & (set - 1)) !== 0
    const closes = isShared ? CLOSING.indexOf(text[offset]) : -1
    const opener = closes < 0 ? -1 : open.findLastIndex(({ kind }) => kind === closes)
    // A closing bracket takes the script of the run that opened it.
    if (opener >= 0) set = open.splice(opener)[0].run.set
    if (run.set & set) run.set &= set
    else runs.push((run = { end: offset, set }))
    run.end = offset + (codePoint > 0xffff ? 2 : 1)
    const opens = isShared ? OPENING.indexOf(text[offset]) : -1
    if (opens >= 0 && open.push({ kind: opens, run }) > BRACKET_DEPTH) open.shift()
  }
  return runs.map(({ end, set }) => ({ end, script: SCRIPTS[31 - Math.clz32(set & -set)] ?? '' }))
}
