import { clamp, type Point, type Range } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import { OVERHANG, type GlyphPainter } from '../../layout/glyph-painter.js'
import { letterSpacingOf, type MeasuredText, type ShapingRun } from '../../layout/measured-text.js'
import type { Row } from '../../layout/row.js'
import type { RowText } from '../../layout/row-text.js'
import type { TextStyle } from '../../model/spans.js'
import { graphemeStart } from '../../text/graphemes.js'
import { GAP_BEFORE, INSIDE_GRAPHEME, UNSAFE_TO_CUT } from '../../text/unit-flags.js'
import { TOKEN_BOLD, TOKEN_ITALIC, type ParagraphInks, type ParagraphPainting, type Tokens } from '../painting.js'
import type { Axis, View } from '../view.js'
import { InlineView, type Look } from './inline-view.js'

/** A stretch that one painter draws. */
interface Face extends Range {
  painter: GlyphPainter
}

const isRuled = ({ underline, strike }: TextStyle): boolean => Boolean(underline || strike)

const tokenIndexAt = (tokens: Tokens, column: number): number =>
  Math.max(0, firstIndex(tokens.length / 3, (at) => tokens[3 * at] > column) - 1)

/** The fragment of a shaping run that lies on one row: one font and direction, set on the baseline. */
export class GlyphView extends InlineView {
  constructor(
    parent: View,
    text: MeasuredText,
    row: Row,
    private readonly set: RowText,
    run: ShapingRun,
    start: number,
    end: number,
    level: number,
  ) {
    super(parent, text, row, run, start, end, level)
  }

  preferredSpan(axis: Axis): number {
    return axis === 'x' ? this.distanceTo(this.end) : this.row.height
  }

  alignment(axis: Axis): number {
    return axis === 'x' ? 0 : this.row.ascent / this.row.height
  }

  override get top(): number {
    return 0
  }

  looks(inks?: ParagraphInks): Look[] {
    const { text } = this
    const cuts = new Set([this.end])
    const cutAt = (column: number): void => {
      if (column > this.start && column < this.end) cuts.add(graphemeStart(text.flags, column, this.start))
    }
    for (let at = text.styleIndexAt(this.start); text.styles[at]?.start < this.end; at++) cutAt(text.styles[at].start)
    const tokens = inks?.tokens?.()
    for (let at = tokens ? 3 * tokenIndexAt(tokens, this.start) : 0; tokens && tokens[at] < this.end; at += 3)
      cutAt(tokens[at])
    if (inks?.palette.selectedText !== undefined)
      for (const { start, end } of inks.selections) [start, end].forEach(cutAt)
    cuts.delete(this.start)

    const looks: Look[] = []
    for (const end of [...cuts].sort((a, b) => a - b)) {
      const last = looks.at(-1)
      const start = last?.end ?? this.start
      const [style, color] = [text.styleAt(start), inks ? this.colorAt(inks, start) : 0]
      const painter = tokens ? this.painterFor(tokens[3 * tokenIndexAt(tokens, start) + 2], style) : this.run.painter
      if (last?.style === style && last.color === color && last.painter === painter) last.end = end
      else looks.push({ start, end, text: '', style, painter, color, isGenerated: false })
    }
    for (const look of looks) look.text = text.text.slice(look.start, look.end)
    return looks
  }

  paint(painting: ParagraphPainting, origin: Point): void {
    const { styles } = this.text
    const baseline = { x: origin.x, y: origin.y + this.row.ascent - this.run.rise }
    const isText = painting.layer === 'text'
    if (isText) this.paintGlyphs(painting, origin, baseline.y)
    let isDecorated = false
    for (let at = this.text.styleIndexAt(this.start); at < styles.length && styles[at].start < this.end; at++)
      isDecorated ||= isText ? isRuled(styles[at].style) : styles[at].style.background !== undefined
    if (!isDecorated) return
    for (const look of this.looks(isText ? painting : undefined))
      this.decorate(painting, look, this.rectOf(look.start, look.end), baseline)
  }

  protected distanceTo(column: number): number {
    return this.set.widthOf(this.start, column)
  }

  protected graphemeAt(x: number): number {
    const distance = this.rtl ? this.preferredSpan('x') - x : x
    const count = this.end - this.start
    const unit = firstIndex(count, (at) => this.distanceTo(this.start + at + 1) > distance)
    return graphemeStart(this.text.flags, this.start + clamp(unit, 0, count - 1))
  }

  private paintGlyphs(painting: ParagraphPainting, origin: Point, baseline: number): void {
    const { graphics } = painting
    const { clip } = graphics
    const { table, base, gap } = this.set
    const { painter, script, rtl } = this.run
    const reach = OVERHANG * painter.size
    const range = this.rangeAcross(clip.x - origin.x - reach, clip.x + clip.width - origin.x + reach)
    // Letter spacing lies on a glyph's right in either direction.
    const left = origin.x - (rtl ? letterSpacingOf(this.run) : 0)
    const placement = {
      baseline,
      rowTop: origin.y,
      rowBottom: origin.y + this.row.height,
      xOf: (at: number) => left + this.xOf(base + at) + (gap > 0 && table.flags[at] & GAP_BEFORE ? gap : 0),
      colorAt: (at: number) => this.colorAt(painting, base + at),
    }
    // Only stacked marks reach in from further off, and they are not worth tokenising a line for.
    const isNear = baseline + painter.size > clip.y && baseline - 1.5 * painter.size < clip.y + clip.height
    for (const face of this.facesIn(range, isNear && painter.isMonospaced ? painting.tokens?.() : undefined))
      face.painter.paint(graphics, table, { start: face.start - base, end: face.end - base, rtl, script }, placement)
  }

  private facesIn({ start, end }: Range, tokens: Tokens | undefined): Face[] {
    const faces = [{ start, end, painter: this.run.painter }]
    for (let at = tokens ? 3 * tokenIndexAt(tokens, start) : 0; tokens && tokens[at] < end; at += 3) {
      const last = faces[faces.length - 1]
      if (tokens[at + 2] === 0 && last.painter === this.run.painter) continue
      const from = graphemeStart(this.text.flags, Math.max(start, tokens[at]), last.start)
      const painter = this.painterFor(tokens[at + 2], this.text.styleAt(from))
      if (painter === last.painter) continue
      last.end = from
      faces.push({ start: from, end, painter })
    }
    return faces.filter((face) => face.start < face.end)
  }

  /** A theme's bold and italic are drawn only in a monospaced font, where they move no character. A span's win. */
  private painterFor(bits: number, style: TextStyle): GlyphPainter {
    const { painter } = this.run
    if (!painter.isMonospaced || !(bits & (TOKEN_BOLD | TOKEN_ITALIC))) return painter
    const bold = (bits & TOKEN_BOLD && (style.bold ?? style.weight) === undefined) || undefined
    const italic = (bits & TOKEN_ITALIC && style.italic === undefined) || undefined
    return painter.derive({ bold, italic }, painter.size)
  }

  /** The text between two xs, widened to where it can be shaped on its own. */
  private rangeAcross(left: number, right: number): Range {
    if (left <= 0 && right >= this.preferredSpan('x')) return this
    const { flags } = this.text
    const [a, b] = [this.graphemeAt(left), this.graphemeAt(right)]
    let [start, end] = [Math.min(a, b), Math.max(a, b) + 1]
    while (start > this.start && flags[start] & (UNSAFE_TO_CUT | INSIDE_GRAPHEME)) start--
    while (end < this.end && flags[end] & (UNSAFE_TO_CUT | INSIDE_GRAPHEME)) end++
    return { start, end }
  }
}
