// Remembers the segments of words, so that most paragraphs are measured without a table of their characters. It has no
// rules of its own: a word that it has not met is measured as any text is. Everything is in flat arrays, so that a
// lookup makes no string and no object.
import { CodeUnits } from '../common/code-units.js'
import { plainRuns } from '../model/spans.js'
import { isIdeograph, SPACE, TAB } from '../text/characters.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { MeasuredText } from './measured-text.js'
import { LARGEST_RECORD, RecordStore, Segments, writeRecords } from './segments.js'
import type { TextSettings } from './settings.js'

/** A word is the text between two joints, with its spaces. A paragraph with a longer one is measured whole. */
const MAX_WORD = 96

// An entry is four integers, two widths, the word's units, and then its records. Widths are in ems.
const STYLE = 0
const LENGTH = 1
const COUNT = 2
const SCRIPTS = 3
const WIDTH = 2
const WIDEST = 3
const HEADER = 4

// Besides a bit for each of the word's scripts:
/** It is kerned where a neighbour in another script would cut it. */
const LEANS = 1 << 29
/** It cannot be measured apart from its paragraph. */
const INSEPARABLE = 1 << 30

const STORE_ROOM = 1 << 19
const SLOTS = 1 << 17
const JOINT_SLOTS = 1 << 15
/** The last slot tried is overwritten, so no choice of words makes a lookup slow. */
const PROBES = 8
const SCRATCH_UNITS = 1 << 15
const MAX_STYLES = 1000

const BIDI_CONTROL = /[\u202a-\u202e\u2066-\u2069]/
const CLOSING_BRACKET = /\p{Pe}/u

const isWide = (code: number): boolean => (code >= 0x3000 && code <= 0x9fff) || (code >= 0xff00 && code <= 0xff9f)

/** Ideographs all break and shape alike. */
const jointClassOf = (code: number): number => (isIdeograph(code) ? 0x4e00 : code)

const mix = (hash: number): number => Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) >>> 15

/** Rounded, so that a width does not depend on the size at which its word was first met. */
const toEms = (pixels: number, size: number): number => Math.round((pixels / size) * 2 ** 36) / 2 ** 36

/** What a paragraph's words are measured with. */
export interface WordStyle {
  id: number
  rtl: boolean
  settings: TextSettings
}

export class WordCache {
  private store = new RecordStore(0)
  private storedUnits: Uint16Array = new Uint16Array(0)
  private readonly slots = new Int32Array(SLOTS)
  /** Each is the style and whether the joint is free, the two characters at it, and two further ones. */
  private readonly joints = new Int32Array(3 * JOINT_SLOTS)
  private readonly scratch = new CodeUnits(SCRATCH_UNITS)
  private readonly scratchOrder = new Int32Array(SCRATCH_UNITS)
  private readonly styleIds = new Map<string, number>()
  private styleCount = 0
  private readonly scripts: string[] = []

  get bytes(): number {
    return this.store.floats.byteLength + this.slots.byteLength + this.joints.byteLength + 6 * SCRATCH_UNITS
  }

  /** Undefined if the settings rule the cache out. */
  styleOf(settings: TextSettings, rtl: boolean): WordStyle | undefined {
    const { painter, wordKey, wrap, onGrid, letterSpacing, wordSpacing, lineHeight } = settings
    // Spacing is not in proportion to the size, and a `normal` height needs each character's font.
    if (wordKey === undefined || onGrid || letterSpacing !== 0 || wordSpacing !== 0 || lineHeight === 'normal') return
    const key = `${painter.typefaceId} ${wrap === 'space'} ${rtl} ${wordKey}`
    if (this.styleIds.size >= MAX_STYLES) this.styleIds.clear()
    if (!this.styleIds.has(key)) this.styleIds.set(key, ++this.styleCount)
    return { id: this.styleIds.get(key)!, rtl, settings }
  }

  /** Undefined for a text whose words depend on each other, as they do around a tab or in mixed directions. */
  segmentsOf(text: string, style: WordStyle): Segments | undefined {
    const { length } = text
    if (this.store.room < STORE_ROOM / 16) this.empty()
    const isLong = length >= SCRATCH_UNITS
    const units = isLong ? new CodeUnits(length + 1) : this.scratch
    const found = isLong ? new Int32Array(length) : this.scratchOrder
    units.write(text, 0)
    const { codes } = units
    const { store } = this
    const { ints, floats } = store
    let count = 0
    let width = 0
    let widest = 0
    let scripts = 0
    for (let start = 0, end = 0; start < length; start = end) {
      let hash = style.id
      for (;;) {
        const code = codes[end++]
        hash = Math.imul(hash ^ code, 0x01000193)
        if (code > SPACE && code < 0x3000 && end < length) continue
        if (code === TAB || end - start > MAX_WORD) return undefined
        if (end === length) break
        const isJoint = code === SPACE ? codes[end] !== SPACE : isWide(code) && isWide(codes[end])
        if (isJoint && this.isFree(text, codes, end, style)) break
      }
      const entry = this.entryFor(text, codes, start, end, mix(hash), style)
      if (entry < 0) return undefined
      scripts |= ints[2 * entry + SCRIPTS]
      width += floats[entry + WIDTH]
      if (floats[entry + WIDEST] > widest) widest = floats[entry + WIDEST]
      let record = entry + HEADER + ((end - start + 3) >> 2)
      found[count++] = record
      for (let left = ints[2 * entry + COUNT]; left > 1; left--) found[count++] = record = store.next(record)
    }
    const used = scripts & (LEANS - 1)
    if (scripts & INSEPARABLE || (scripts & LEANS && used & (used - 1))) return undefined

    const { context, painter } = style.settings
    const { order, first } = context.segments.list(count)
    for (let at = 0; at < count; at++) order[first + at] = found[at]
    return new Segments(store, order, first, count, painter.size, width * painter.size, widest * painter.size)
  }

  /** The old store lives on for as long as any segments point into it. */
  private empty(): void {
    this.store = new RecordStore(STORE_ROOM)
    this.store.used = 1
    this.storedUnits = new Uint16Array(this.store.floats.buffer)
    this.slots.fill(0)
  }

  /** Negative if the word is new and there is no room for it. */
  private entryFor(
    text: string,
    codes: Uint16Array,
    start: number,
    end: number,
    hash: number,
    style: WordStyle,
  ): number {
    const { slots, storedUnits } = this
    const { ints } = this.store
    let slot = hash & (SLOTS - 1)
    for (let tries = 1; slots[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
      const entry = slots[slot]
      if (ints[2 * entry + STYLE] === style.id && ints[2 * entry + LENGTH] === end - start) {
        let at = start
        for (let unit = 4 * (entry + HEADER); at < end && storedUnits[unit++] === codes[at];) at++
        if (at === end) return entry
      }
      if (tries++ === PROBES) break
    }
    if (this.store.room < HEADER + (1 + LARGEST_RECORD) * (end - start)) return -1
    return (slots[slot] = this.add(text.slice(start, end), style))
  }

  private add(word: string, style: WordStyle): number {
    const { store } = this
    const text = measure(word, style)
    const entry = store.used
    for (let at = 0; at < word.length; at++) this.storedUnits[4 * (entry + HEADER) + at] = word.charCodeAt(at)
    store.used += HEADER + ((word.length + 3) >> 2)
    const { count, width, widest } = writeRecords(text, store, (pixels) => toEms(pixels, style.settings.painter.size))
    store.ints[2 * entry + STYLE] = style.id
    store.ints[2 * entry + LENGTH] = word.length
    store.ints[2 * entry + COUNT] = count
    store.ints[2 * entry + SCRIPTS] = this.scriptsOf(text)
    store.floats[entry + WIDTH] = width
    store.floats[entry + WIDEST] = widest
    return entry
  }

  /** Digits and punctuation before the first letter take the script of the word before, and a bracket its partner's. */
  private scriptsOf({ text, flags, runs, rtl, missing }: MeasuredText): number {
    if (missing !== undefined || runs.some(({ level }) => level !== Number(rtl)) || BIDI_CONTROL.test(text))
      return INSEPARABLE
    const firstLetter = text.search(/\p{L}/u)
    const leans = flags.some(
      (flag, at) =>
        (flag & (UNSAFE_TO_CUT | HALF_WIDTH)) === UNSAFE_TO_CUT &&
        (firstLetter < 0 || at <= firstLetter || CLOSING_BRACKET.test(text[at])),
    )
    if (firstLetter < 0 && !leans) return 0
    let bits = leans ? LEANS : 0
    for (const { script } of runs) {
      if (!this.scripts.includes(script)) this.scripts.push(script)
      bits |= 1 << (this.scripts.indexOf(script) % Math.log2(LEANS))
    }
    return bits
  }

  /** Whether a row may start at `joint`, and the text shapes apart there as it does together. */
  private isFree(text: string, codes: Uint16Array, joint: number, style: WordStyle): boolean {
    const { joints } = this
    let start = joint - 1
    let end = joint + 1
    let further = 0
    let pair
    if (codes[start] === SPACE) {
      if (start > 0) start--
      // Like the painter, it looks past a word of one character, which may change with both its neighbours.
      if (start > 1 && codes[start] !== SPACE && codes[start - 1] === SPACE) further = codes[(start -= 2)] << 16
      if (end + 1 < text.length && codes[end] === SPACE) further |= codes[(end += 2) - 1]
      pair = ((joint > 1 ? codes[joint - 2] : SPACE) << 16) | codes[joint]
    } else {
      further = -1
      pair = (jointClassOf(codes[start]) << 16) | jointClassOf(codes[joint])
    }
    let slot = mix(Math.imul(pair ^ (style.id << 7), 0x01000193) ^ further) & (JOINT_SLOTS - 1)
    for (let tries = 1; joints[3 * slot] !== 0; slot = (slot + 1) & (JOINT_SLOTS - 1)) {
      const known = joints[3 * slot]
      if (known >> 1 === style.id && joints[3 * slot + 1] === pair && joints[3 * slot + 2] === further)
        return (known & 1) === 1
      if (tries++ === PROBES) break
    }
    const { flags } = measure(text.slice(start, end), style)
    const flagsAtJoint = flags[joint - start] & (BREAK_OPPORTUNITY | UNSAFE_TO_CUT)
    const isFree = flagsAtJoint === BREAK_OPPORTUNITY && !(flags[joint - start - 1] & HALF_WIDTH)
    joints.set([(style.id << 1) | Number(isFree), pair, further], 3 * slot)
    return isFree
  }
}

const measure = (text: string, { rtl, settings }: WordStyle): MeasuredText =>
  new MeasuredText({ text, runs: plainRuns(text.length) }, rtl, settings)
