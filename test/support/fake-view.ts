import type { FoldSpec } from '../../src/fold/fold.js'
import { FoldManager } from '../../src/fold/fold-manager.js'
import { Document } from '../../src/model/document.js'
import { Spans, type Span } from '../../src/model/spans.js'
import { splitLines } from '../../src/text/lines.js'
import { INSIDE_GRAPHEME } from '../../src/text/unit-flags.js'
import type { GlyphPainter } from '../../src/layout/glyph-painter.js'
import { RootView } from '../../src/view/root-view.js'
import type { ViewSettings } from '../../src/view/settings.js'

/** Every grapheme is as wide as the font is large, but for tabs and invisible ones. It counts the units it measures. */
export function fakePainter(size = 10, measured = { units: 0 }): GlyphPainter {
  const painter: GlyphPainter = {
    size,
    typefaceId: -1,
    ascent: Math.round(0.8 * size),
    descent: Math.round(0.2 * size),
    hyphen: '-',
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
    paint() {},
  }
  return painter
}

export interface FakeOptions extends Partial<ViewSettings> {
  folds?: [startLine: number, endLine: number, collapsed?: boolean][]
  spans?: Span[]
}

export function fakeView(text: string, { folds = [], spans, ...settings }: FakeOptions = {}) {
  const document = new Document(splitLines(text))
  if (spans) document.setSpans(new Spans(spans))
  const specs = folds.map(([from, to, collapsed = true]): FoldSpec => ({
    start: document.lineStart(from),
    end: document.lineEnd(to),
    collapsed,
    kind: 'code',
  }))
  return new RootView(document, new FoldManager(document, specs), {
    painter: fakePainter(),
    lineHeight: 20,
    wrap: 'word',
    wrapIndent: 'none',
    tabSize: 4,
    tabStops: [],
    align: 'start',
    direction: 'auto',
    locale: 'en',
    width: undefined,
    padding: { top: 0, right: 0, bottom: 0, left: 0 },
    firstLineNumber: undefined,
    lines: undefined,
    maxRows: undefined,
    ...settings,
  })
}

/** Every row, in the offsets and pixels of the box. */
export function rowsOf({ box }: RootView) {
  return [...box.linesAcross(0, Infinity)].flatMap(({ paragraph, line, start, y }) =>
    paragraph.rows.map((row, index) => ({
      ...row,
      line,
      start: start + row.start,
      end: start + row.end,
      contentEnd: start + row.contentEnd,
      x: paragraph.leftOf(index),
      y: y + row.top,
    })),
  )
}

/** The shown text with a bar between rows. */
export function barred(text: string, options: FakeOptions) {
  return rowsOf(fakeView(text, options))
    .map((row) => text.slice(row.start, row.end) + (row.hasEllipsis ? '…' : ''))
    .join('|')
}
