import { NO_SPANS } from '../model/spans.js'
import { SPACE } from '../text/characters.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { MeasuredLine } from './measured-line.js'
import { RowBreaker } from './row-breaker.js'
import type { TextSettings } from './settings.js'
import { TabExpander } from './tab-expander.js'
import type { Segment, WordFacts, WordSource } from './word-table.js'

const MAX_FONTS = 64
const MAX_WIDE_JOINTS = 20_000

/** What has been learnt of a font, whatever its size. */
interface FontMemory {
  tag: number
  /** By the bytes on both sides of a space: 1 if shaping does not reach across it, 2 if it does, 0 if not known. */
  joints: Uint8Array
  /** The same, beside a word of one letter, for which the next byte beyond matters too. */
  wideJoints: Map<number, boolean>
}

const memories = new Map<string, FontMemory>()
let nextTag = 0

function memoryOf({ painter, locale }: TextSettings): FontMemory {
  const key = `${painter.typefaceId} ${locale}`
  let memory = memories.get(key)
  if (!memory) {
    if (memories.size >= MAX_FONTS) memories.clear()
    memories.set(key, (memory = { tag: nextTag++, joints: new Uint8Array(256 * 256), wideJoints: new Map() }))
  }
  return memory
}

/** Learns of single words, and of the joints between them, by measuring them as any line is measured. */
export class WordMeasurer implements WordSource {
  /** The line in hand. */
  text = ''
  readonly tag: number
  readonly memory: FontMemory
  private settingsInEms: TextSettings | undefined

  constructor(private readonly settings: TextSettings) {
    this.memory = memoryOf(settings)
    this.tag = this.memory.tag
  }

  factsOf(from: number, to: number): WordFacts {
    const settings = this.inEms()
    const line = this.measure(from, to)
    const { codes, flags, advances } = line
    const { minimum } = new RowBreaker(line, settings, new TabExpander(settings)).intrinsicWidths()
    const isOdd = (code: number, at: number): boolean =>
      advances[at] < 0 || (flags[at] & HALF_WIDTH) !== 0 || settings.painter.endTrim(code) > 0
    if (line.missing !== undefined || codes.some(isOdd)) return { minimum, segments: [] }
    const segments: Segment[] = []
    for (let start = 0, end = 1; start < codes.length; end++) {
      if (end < codes.length && !(flags[end] & BREAK_OPPORTUNITY)) continue
      let contentEnd = end
      while (contentEnd > start && codes[contentEnd - 1] === SPACE) contentEnd--
      segments.push({
        length: end - start,
        width: line.widthOf(start, end),
        contentWidth: line.widthOf(start, contentEnd),
        isCleanStart: !(flags[start] & UNSAFE_TO_CUT),
      })
      start = end
    }
    return { minimum, segments }
  }

  /** Whether the text on the two sides of the boundary at `joint` shapes apart as it does together. */
  isFree(from: number, joint: number, to: number): boolean {
    return !(this.measure(from, to).flags[joint - from] & UNSAFE_TO_CUT)
  }

  isFreeWide(key: number, from: number, joint: number, to: number): boolean {
    const { wideJoints } = this.memory
    let isFree = wideJoints.get(key)
    if (isFree === undefined) {
      if (wideJoints.size >= MAX_WIDE_JOINTS) wideJoints.clear()
      wideJoints.set(key, (isFree = this.isFree(from, joint, to)))
    }
    return isFree
  }

  private inEms(): TextSettings {
    return (this.settingsInEms ??= { ...this.settings, painter: this.settings.painter.derive({}, 1) })
  }

  private measure(from: number, to: number): MeasuredLine {
    return new MeasuredLine({ text: this.text.slice(from, to), runs: NO_SPANS.runsIn(0, to - from) }, this.inEms())
  }
}
