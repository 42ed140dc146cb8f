import { alphaOf, type Color } from '../../common/color.js'
import { GalleyError } from '../../common/errors.js'
import type { Rect } from '../../common/geometry.js'
import type { Outline, TextMark } from '../../layout/graphics.js'
import { DeviceGraphics } from '../device-graphics.js'
import { pathData } from '../path-data.js'
import { drawnEdges, snapped, type Surface } from '../surface.js'
import { strokeOf, type Definitions } from './definitions.js'
import { fillOf, hexOf, opacityOf, placeOf, rounded } from './markup.js'
import type { SvgTextLayer } from './text-layer.js'

/** librsvg follows at most 500,000 references and reads at most a million elements. The rest is for a frame. */
const MAX_USES = 490_000
const MAX_ELEMENTS = 980_000
const MAX_BYTES = 200_000_000
/** Glyphs that are written out in full have whole coordinates, in this fraction of a device pixel. */
const STEPS = 10

/** The open run of glyphs, all of one colour and baseline. */
interface Group {
  color: Color
  baseline: number
  /** Present if its glyphs are written out as one path. */
  stroke: number | undefined
}

/**
 * Writes each glyph's outline once and then refers to it, for as long as viewers will follow references. Coordinates
 * are device pixels, snapped as a raster's are.
 */
export class SvgGraphics extends DeviceGraphics {
  readonly markText?: (mark: TextMark) => void
  private body = ''
  private group: Group | undefined
  private uses = 0
  private elements = 0
  /** By size in device pixels. */
  private readonly fullPaths = new Map<number, Map<Outline, string>>()

  constructor(
    surface: Surface,
    private readonly definitions: Definitions,
    textLayer?: SvgTextLayer,
  ) {
    super(surface)
    const { origin, scale } = surface
    if (!textLayer) return
    this.markText = (mark) => {
      const y = this.baselineOf(mark.y)
      if (y < 0 || y - mark.size * scale > surface.height) return
      this.write('', 1)
      textLayer.add({ ...mark, x: (mark.x - origin.x) * scale, y, width: mark.width * scale, size: mark.size * scale })
    }
  }

  fillRect(rect: Rect, color: Color): void {
    const { x, y, width, height } = snapped(this.surface, rect)
    if (width <= 0 || height <= 0 || alphaOf(color) === 0) return
    this.closeGroup()
    this.write(`<path d="M${x} ${y}h${width}v${height}H${x}z" ${fillOf(color)}/>`, 1)
  }

  fillRoundedRect(rect: Rect, radius: number, color: Color): void {
    const box = snapped(this.surface, rect)
    if (box.width <= 0 || box.height <= 0 || alphaOf(color) === 0) return
    this.closeGroup()
    this.write(`<rect ${placeOf(box)} rx="${rounded(this.radiusOf(radius, box))}" ${fillOf(color)}/>`, 1)
  }

  override withClip(rect: Rect, paint: () => void): void {
    super.withClip(rect, () => {
      const { left: x, top: y, right, bottom } = this.open
      const [width, height] = [right - x, bottom - y]
      this.closeGroup()
      this.write(`<svg ${placeOf({ x, y, width, height })} viewBox="${x} ${y} ${width} ${height}">`, 1)
      paint()
      this.closeGroup()
      this.body += '</svg>'
    })
  }

  fillOutline(outline: Outline, viewX: number, y: number, viewSize: number, color: Color): void {
    const [x, size] = [(viewX - this.surface.origin.x) * this.scale, viewSize * this.scale]
    const baseline = this.baselineOf(y)
    this.noteInk(outline, x, baseline, size, color)
    if (this.uses < MAX_USES) {
      this.uses++
      this.openGroup({ color, baseline, stroke: undefined })
      this.write(`<use href="#${this.definitions.idOf(outline, size)}" x="${rounded(x, 1)}"/>`, 1)
      return
    }
    const scale = (size * STEPS) / outline.unitsPerEm
    this.openGroup({ color, baseline, stroke: outline.stroke * scale })
    this.write(`M${Math.round(x * STEPS)} 0${this.fullPathOf(outline, scale)}`, 0)
  }

  /** What was drawn, without the background. */
  toMarkup(): string {
    this.closeGroup()
    const { width, height } = this.surface
    const { top, bottom } = drawnEdges(this.surface)
    if (top === 0 && bottom === height) return this.body
    const band = `y="${top}" width="${width}" height="${Math.max(0, bottom - top)}"`
    return `<svg ${band}><g transform="translate(0 ${-top})">${this.body}</g></svg>`
  }

  private write(markup: string, elements: number): void {
    this.body += markup
    this.elements += elements
    if (this.body.length <= MAX_BYTES && this.elements <= MAX_ELEMENTS) return
    throw new GalleyError(
      'too_large',
      `An svg holds at most ${MAX_ELEMENTS} elements and ${MAX_BYTES} bytes. Ask for png, or for less with viewport, lines or maxRows.`,
    )
  }

  private openGroup(next: Group): void {
    const { group } = this
    const { color, baseline, stroke } = next
    if (group?.color === color && group.baseline === baseline && group.stroke === stroke) return
    this.closeGroup()
    this.group = next
    const ink = `color="${hexOf(color)}"${opacityOf('opacity', color)}`
    const place = `translate(0 ${baseline})`
    if (stroke === undefined) this.write(`<g transform="${place}" ${ink}>`, 1)
    else
      this.write(`<path transform="${place}scale(${1 / STEPS})" ${ink} fill="currentColor"${strokeOf(stroke)} d="`, 1)
  }

  private closeGroup(): void {
    if (this.group) this.body += this.group.stroke === undefined ? '</g>' : '"/>'
    this.group = undefined
  }

  private fullPathOf(outline: Outline, scale: number): string {
    const paths = this.fullPaths.get(scale) ?? new Map<Outline, string>()
    let data = paths.get(outline)
    if (data === undefined) {
      data = pathData(outline.commands(), (value) => Math.round(value * scale))
      this.fullPaths.set(scale, paths.set(outline, data))
    }
    return data
  }
}
