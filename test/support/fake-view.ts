import { readDictionary } from '../../src/common/dictionaries.js'
import { loadKernel } from '../../src/common/kernel.js'
import type { LineRange } from '../../src/common/geometry.js'
import type { FoldSpec } from '../../src/fold/fold.js'
import { FoldManager } from '../../src/fold/fold-manager.js'
import type { GlyphPainter } from '../../src/layout/glyph-painter.js'
import { LayoutContext } from '../../src/layout/layout-context.js'
import { Measurer } from '../../src/layout/measured-paragraph.js'
import type { TextSettings } from '../../src/layout/settings.js'
import { Document } from '../../src/model/document.js'
import { NO_SPANS, Spans, type Span } from '../../src/model/spans.js'
import { BlockPresentation } from '../../src/presentation/block-presentation.js'
import type { Block } from '../../src/presentation/blocks.js'
import { LinePresentation } from '../../src/presentation/line-presentation.js'
import { splitLines } from '../../src/text/lines.js'
import { INSIDE_GRAPHEME } from '../../src/text/unit-flags.js'
import { RootView } from '../../src/view/root-view.js'
import type { Caret } from '../../src/view/view.js'

const context = new LayoutContext(readDictionary, loadKernel)

/**
 * Every grapheme is as wide as the font is large, but for tabs and invisible ones. It counts the units it
 * measures, and paints by adding to the `glyphs` of its graphics.
 */
export function fakePainter(size = 10, measured = { units: 0 }): GlyphPainter {
  const painter: GlyphPainter = {
    size,
    typefaceId: -1,
    ascent: Math.round(0.8 * size),
    descent: Math.round(0.2 * size),
    hyphen: '-',
    spaceWidth: size,
    derive: (_, newSize) => (newSize === size ? painter : fakePainter(newSize, measured)),
    withSpacing: () => painter,
    description: { family: 'Fake', size, weight: 400, style: 'normal' },
    isMonospaced: true,
    normalExtent: { ascent: Math.round(0.8 * size), descent: Math.round(0.2 * size), lineGap: 0 },
    normalExtentOf: () => painter.normalExtent,
    spanOf: (text) => text.length * size,
    endTrim: () => 0,
    measure({ text, advances, flags }, { start, end }) {
      measured.units += end - start
      for (let at = start; at < end; at++)
        advances[at] = flags[at] & INSIDE_GRAPHEME || /[\t\u00ad\u200b]/.test(text[at]) ? 0 : size
    },
    paint(graphics, { text }, { start, end }, { baseline, xOf }) {
      for (let at = start; at < end; at++) (graphics as any).glyphs.push({ char: text[at], x: xOf(at), baseline })
    },
  }
  return painter
}

export interface FakeOptions extends Partial<TextSettings> {
  width?: number
  firstLineNumber?: number
  maxRows?: number
  lines?: LineRange
  folds?: [startLine: number, endLine: number, collapsed?: boolean][]
  spans?: Span[]
  /** To be shown in place of the lines. */
  blocks?: Block[]
}

export function fakeView(text: string, options: FakeOptions = {}) {
  const { folds = [], spans, blocks, lines, width, firstLineNumber, maxRows, ...settings } = options
  const document = new Document(splitLines(text))
  if (spans) document.setSpans(new Spans(spans))
  const specs = folds.map(([from, to, collapsed = true]): FoldSpec => ({
    start: document.lineStart(from),
    end: document.lineEnd(to),
    collapsed,
    kind: 'code',
  }))
  const measurer = new Measurer({
    ...{ context, painter: fakePainter(), lineHeight: 20, direction: 'auto', locale: 'en', onGrid: false },
    ...{ letterSpacing: 0, wordSpacing: 0, wrap: 'word', breaksSpaces: false, wordBreak: 'normal', cutsWords: true },
    ...{ hyphens: 'manual', balances: false, textIndent: 0, wrapIndent: 'none', tabSize: 4, tabStops: [] },
    ...{ align: 'start', wordKey: undefined },
    ...settings,
  } as TextSettings)
  const rules = { collapsesSpaces: false, textTransform: 'none', locale: 'en' } as const
  const content = blocks
    ? { presentation: new BlockPresentation(document, blocks, rules, NO_SPANS) }
    : { presentation: new LinePresentation(document, rules), folds: new FoldManager(document, specs), window: lines }
  const padding = { top: 0, right: 0, bottom: 0, left: 0 }
  return new RootView(document, content, { measurer, width, padding, firstLineNumber, maxRows })
}

export const caretAt = (view: RootView, offset: number, bias: Caret['bias'] = 'forward'): Caret => ({
  ...view.presentation.toShown(offset),
  bias,
})

/** A caret, with its offset in the text. */
export const withOffset = <Kind extends Caret>(view: RootView, caret: Kind) => ({
  ...caret,
  offset: view.presentation.sourceOf(caret.paragraph).offsetAt(caret.column, caret.bias === 'backward'),
})

export const boxAt = (view: RootView, offset: number, bias?: Caret['bias']) =>
  withOffset(view, view.modelToView(caretAt(view, offset, bias)))

/** Every row, in the offsets of the text and the pixels of the view. */
export function rowsOf(view: RootView) {
  const rows: any[] = []
  view.forEachParagraph(0, Infinity, (paragraph, { paragraph: line, x, y }) => {
    const { start } = view.presentation.sourceOf(line)
    for (const [index, row] of paragraph.rows.entries()) {
      const offsets = { start: start + row.start, end: start + row.end, contentEnd: start + row.contentEnd }
      rows.push({ ...row, ...offsets, line, x: x + paragraph.leftOf(index), y: y + row.top })
    }
  })
  return rows
}

/** The shown text with a bar between rows. */
export function barred(text: string, options: FakeOptions) {
  return rowsOf(fakeView(text, options))
    .map((row) => text.slice(row.start, row.end) + (row.ending === 'ellipsis' ? '…' : ''))
    .join('|')
}
