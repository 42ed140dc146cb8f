import { loadKernel } from '../common/kernel.js'
import type { LineElement } from '../model/document.js'
import { PLAIN } from '../model/spans.js'
import { SOFT_HYPHEN } from '../text/characters.js'
import type { FlowedLine } from './flowed-line.js'
import { FIT_TOLERANCE } from './row-breaker.js'
import { ascentIn, onGrid } from './row-stack.js'
import type { StackedRow } from './row-view.js'
import type { TextSettings } from './settings.js'
import { WordMeasurer } from './word-measurer.js'

/** What `kernels/words` exports. */
interface Kernel extends Record<'alphabet' | 'codes' | 'lesson' | 'result' | 'MAX_LINE', { value: number }> {
  memory: WebAssembly.Memory
  setSeed: (random: number) => void
  wrap: (font: number, length: number, size: number, limit: number) => number
}

/** The line that the kernel is wrapping, about which it calls back. */
let textInHand = ''
let measurerInHand: () => WordMeasurer

const host = {
  learnWord: (start: number, end: number): number => measurerInHand().describe(textInHand.slice(start, end), lesson),
  isFreeJoint: (start: number, joint: number, end: number): boolean =>
    measurerInHand().isFreeAt(textInHand.slice(start, end), joint - start),
}
const kernel = new WebAssembly.Instance(loadKernel('words'), { host }).exports as Kernel
const { buffer } = kernel.memory
const MAX_LINE = kernel.MAX_LINE.value
const codes = Buffer.from(buffer, kernel.codes.value, 2 * MAX_LINE)
const lesson = new Float64Array(buffer, kernel.lesson.value)
const result = new Float64Array(buffer, kernel.result.value)
kernel.setSeed(Math.random() * 2 ** 32)

// Beyond ASCII, the kernel takes the characters of Western European prose, each as a byte.
const alphabet = new Uint8Array(buffer, kernel.alphabet.value)
for (let code = 0xa0; code < 0x100; code++) if (code !== SOFT_HYPHEN) alphabet[code] = code
for (const [at, char] of [...'‐‑‒–—‘’‚“”„†‡•…‰′″‹›€™ŒœŠšŸŽž'].entries()) alphabet[char.charCodeAt(0)] = 0x80 + at

const MAX_FONTS = 1000
const fontNumbers = new Map<string, number>()
let fontCount = 0

/** The same for all sizes of a font. */
function fontNumberOf({ painter, locale }: TextSettings): number {
  const key = `${painter.typefaceId} ${locale}`
  if (fontNumbers.size >= MAX_FONTS) fontNumbers.clear()
  if (!fontNumbers.has(key)) fontNumbers.set(key, ++fontCount)
  return fontNumbers.get(key)!
}

/**
 * Wraps plain prose from the known widths of its words, without a table of its characters, which is many times
 * quicker than the row breaker and gives the same rows. It leaves to the row breaker every line that needs more.
 */
export class WordWrapper {
  private readonly font: number
  private readonly height: number
  private readonly ascent: number
  private readonly measurer: () => WordMeasurer

  private constructor(private readonly settings: TextSettings) {
    this.font = fontNumberOf(settings)
    this.height = onGrid(settings.lineHeight)
    this.ascent = ascentIn(settings.lineHeight, settings.painter)
    let made: WordMeasurer | undefined
    this.measurer = () => (made ??= new WordMeasurer(settings))
  }

  static for(settings: TextSettings): WordWrapper | undefined {
    const { wrap, wrapIndent, align, direction } = settings
    const isFlushLeft = direction !== 'rtl' && (align === 'start' || align === 'left')
    return wrap === 'word' && wrapIndent === 'none' && isFlushLeft ? new WordWrapper(settings) : undefined
  }

  wrap({ text, runs }: LineElement, width: number): FlowedLine | undefined {
    if (text.length > MAX_LINE || runs.length > 1 || runs[0].style !== PLAIN) return undefined
    textInHand = text
    measurerInHand = this.measurer
    codes.write(text, 'utf16le')
    const rows = new Array<StackedRow>(
      kernel.wrap(this.font, text.length, this.settings.painter.size, width + FIT_TOLERANCE),
    )
    // A line is a slice, which keeps its whole text alive.
    textInHand = ''
    if (rows.length === 0) return undefined
    const { height, ascent } = this
    for (let index = 0, start = 0; index < rows.length; index++) {
      const at = 3 * (1 + index)
      const end = result[at] | 0
      // At the end of a line, white space takes up what room there is, and only the rest hangs.
      const counted = end < text.length ? result[at + 2] : Math.max(result[at + 2], Math.min(result[2], width))
      const contentEnd = result[at + 1] | 0
      const top = index * height
      rows[index] = {
        start,
        end,
        contentEnd,
        indent: 0,
        width: counted,
        hasEllipsis: false,
        gap: 0,
        top,
        height,
        ascent,
      }
      start = end
    }
    return { rows, natural: result[0], minimum: result[1], placeholder: undefined }
  }
}
