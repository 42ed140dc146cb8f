import { NO_SPANS } from '../model/spans.js'
import { SPACE } from '../text/characters.js'
import { BREAK_OPPORTUNITY, HALF_WIDTH, UNSAFE_TO_CUT } from '../text/unit-flags.js'
import { MeasuredLine } from './measured-line.js'
import { RowBreaker } from './row-breaker.js'
import type { TextSettings } from './settings.js'
import { TabExpander } from './tab-expander.js'

/** Learns of single words, and of the joints between them, by measuring them as any line is measured, in ems. */
export class WordMeasurer {
  private readonly settings: TextSettings

  constructor(settings: TextSettings) {
    this.settings = { ...settings, painter: settings.painter.derive({}, 1) }
  }

  /** Writes the word's facts as `kernels/words/known-words.ts` lays them out, and returns the count of its segments. */
  describe(word: string, facts: Float64Array): number {
    const { settings } = this
    const line = this.measure(word)
    const { codes, flags, advances } = line
    const isOdd = (code: number, at: number): boolean =>
      advances[at] < 0 || (flags[at] & HALF_WIDTH) !== 0 || settings.painter.endTrim(code) > 0
    if (line.missing !== undefined || codes.some(isOdd)) return 0
    facts[0] = new RowBreaker(line, settings, new TabExpander(settings)).intrinsicWidths().minimum
    let count = 0
    for (let start = 0, end = 1; start < codes.length; end++) {
      if (end < codes.length && !(flags[end] & BREAK_OPPORTUNITY)) continue
      let contentEnd = end
      while (contentEnd > start && codes[contentEnd - 1] === SPACE) contentEnd--
      const length = flags[start] & UNSAFE_TO_CUT ? start - end : end - start
      facts.set([length, line.widthOf(start, end), line.widthOf(start, contentEnd)], 1 + 3 * count++)
      start = end
    }
    return count
  }

  /** Whether the text shapes apart at `joint` as it does together. */
  isFreeAt(text: string, joint: number): boolean {
    return !(this.measure(text).flags[joint] & UNSAFE_TO_CUT)
  }

  private measure(text: string): MeasuredLine {
    return new MeasuredLine({ text, runs: NO_SPANS.runsIn(0, text.length) }, this.settings)
  }
}
