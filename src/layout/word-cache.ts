// Remembers the segments of words, so that most paragraphs are measured without a table of their characters. It has no
// rules of its own: a word that it has not met is measured as any text is. A kernel does the looking up, which is
// most of the work of wrapping prose.
import { CodeUnits } from '../common/code-units.js'
import { plainRuns } from '../model/spans.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { MeasuredText } from './measured-text.js'
import { RecordStore, Segments, writeRecords } from './segments.js'
import type { TextSettings } from './settings.js'
import { ENTRIES, Entry, FOUND, HEADER, JOINT_REACH, LARGEST_RECORD } from './word-table.js'
import { Search, SEARCH, Stop, TEXT, WIDEST, WIDTH, WINDOW } from './word-table.js'

// Besides a bit for each of the word's scripts:
/** It is kerned where a neighbour in another script would cut it. */
const LEANS = 1 << 29
/** It cannot be measured apart from its paragraph. */
const INSEPARABLE = 1 << 30

/** With less room than so many floats, the table is started anew. */
const LEAST_ROOM = 1 << 15
const MAX_STYLES = 1000

/** The search's index among the integers, and among the floats. */
const [INTS, FLOATS] = [SEARCH / 4, SEARCH / 8]

const BIDI_CONTROL = /[\u202a-\u202e\u2066-\u2069]/
const CLOSING_BRACKET = /\p{Pe}/u

/** Rounded, so that a width does not depend on the size at which its word was first met. */
const toEms = (pixels: number, size: number): number => Math.round((pixels / size) * 2 ** 36) / 2 ** 36

/** What a paragraph's words are measured with. */
export interface WordStyle {
  id: number
  rtl: boolean
  settings: TextSettings
}

interface Kernel {
  memory: WebAssembly.Memory
  search: (style: number, length: number, isLast: boolean) => Stop
}

/** A kernel, and the views of its memory. That lives on for as long as any segments point into it. */
interface Table {
  search: Kernel['search']
  store: RecordStore
  units: CodeUnits
}

function emptyTable(kernel: WebAssembly.Module): Table {
  const { memory, search } = new WebAssembly.Instance(kernel).exports as Kernel
  const store = new RecordStore(new Float64Array(memory.buffer))
  store.used = ENTRIES / 8
  return { search, store, units: new CodeUnits(new Uint16Array(memory.buffer)) }
}

export class WordCache {
  private kernel: WebAssembly.Module | undefined = undefined
  private table: Table | undefined = undefined
  private readonly styleIds = new Map<string, number>()
  private styleCount = 0
  private readonly scripts: string[] = []

  constructor(private readonly loadKernel: () => WebAssembly.Module) {}

  get bytes(): number {
    return this.table?.store.floats.byteLength ?? 0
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
    if (!this.table || this.table.store.room < LEAST_ROOM) this.table = emptyTable((this.kernel ??= this.loadKernel()))
    const { store } = this.table
    const { ints, floats } = store
    const { context, painter } = style.settings
    let order: Int32Array | undefined
    let first = 0
    let count = 0
    ints[INTS + Entry.Scripts] = floats[FLOATS + WIDTH] = floats[FLOATS + WIDEST] = 0
    for (let start = 0; !order || start < text.length;) {
      const from = Math.max(0, start - JOINT_REACH)
      const isLast = text.length - from <= WINDOW
      if (!this.searchWindow(this.table, text.slice(from, from + WINDOW), start - from, isLast, style)) return undefined
      const found = ints[INTS + Entry.Count]
      if (!order) ({ order, first } = context.segments.list(isLast ? found : text.length))
      for (let at = 0; at < found; at++) order[first + count++] = ints[FOUND / 4 + at]
      start = from + ints[INTS + Search.WordStart]
    }
    const scripts = ints[INTS + Entry.Scripts]
    const used = scripts & (LEANS - 1)
    if (scripts & INSEPARABLE || (scripts & LEANS && used & (used - 1))) return undefined
    const { size } = painter
    return new Segments(store, order, first, count, size, floats[FLOATS + WIDTH] * size, floats[FLOATS + WIDEST] * size)
  }

  /** Measures whatever the kernel does not know, until it is through. False if it cannot get through. */
  private searchWindow(table: Table, text: string, start: number, isLast: boolean, style: WordStyle): boolean {
    const { ints } = table.store
    table.units.write(text, TEXT / 2)
    ints[INTS + Search.WordStart] = ints[INTS + Search.Next] = start
    ints[INTS + Entry.Count] = 0
    for (;;) {
      const stop = table.search(style.id, text.length, isLast)
      if (stop === Stop.End || stop === Stop.Inseparable) return stop === Stop.End
      const [from, slot] = [ints[INTS + Search.UnknownStart], ints[INTS + Search.Slot]]
      const unknown = measure(text.slice(from, ints[INTS + Search.UnknownEnd]), style)
      if (stop === Stop.UnknownJoint) ints[slot] |= Number(isFree(unknown, ints[INTS + Search.Next] + 1 - from))
      else if (table.store.room < 2 * HEADER + (1 + LARGEST_RECORD) * unknown.text.length) return false
      else ints[slot] = this.add(table, text.slice(from, from + unknown.text.length), unknown, style)
    }
  }

  private add({ store, units }: Table, word: string, text: MeasuredText, style: WordStyle): number {
    const entry = store.used
    units.write(word, 4 * (entry + HEADER))
    store.used += HEADER + ((word.length + 3) >> 2)
    const { count, width, widest } = writeRecords(text, store, (pixels) => toEms(pixels, style.settings.painter.size))
    store.ints[2 * entry + Entry.Style] = style.id
    store.ints[2 * entry + Entry.Length] = word.length
    store.ints[2 * entry + Entry.Count] = count
    store.ints[2 * entry + Entry.Scripts] = this.scriptsOf(text)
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
}

/** Whether a row may start at `joint`, and the text shapes apart there as it does together. */
const isFree = ({ flags }: MeasuredText, joint: number): boolean =>
  (flags[joint] & (BREAK_OPPORTUNITY | UNSAFE_TO_CUT)) === BREAK_OPPORTUNITY && !(flags[joint - 1] & HALF_WIDTH)

const measure = (text: string, { rtl, settings }: WordStyle): MeasuredText =>
  new MeasuredText({ text, runs: plainRuns(text.length) }, rtl, settings)
