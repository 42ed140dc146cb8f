import { createHash } from 'node:crypto'
import { LRUCache } from 'lru-cache'
import { alphaOf, type Color } from '../../common/color.js'
import type { Rect } from '../../common/geometry.js'
import type { Outline, TextMark } from '../../layout/graphics.js'
import { DeviceGraphics } from '../device-graphics.js'
import { pathData } from '../path-data.js'
import { drawnEdges, snapped, type Surface } from '../surface.js'
import { hexOf, opacityOf, rounded } from './markup.js'
import { SvgTextLayer } from './text-layer.js'

const paths = new LRUCache<number, string>({ maxSize: 4_000_000, sizeCalculation: (data) => data.length + 100 })

function pathOf(outline: Outline): string {
  let data = paths.get(outline.id)
  if (data === undefined) paths.set(outline.id, (data = pathData(outline.commands())))
  return data
}

/** Stands in each id until the picture is whole. XML cannot hold it, so no text does. */
const ID_PREFIX = '\0'

/** Writes each glyph's outline once and then refers to it. Coordinates are device pixels, snapped as a raster's are. */
export class SvgGraphics extends DeviceGraphics {
  readonly markText?: (mark: TextMark) => void
  private readonly textLayer?: SvgTextLayer
  private readonly ids = new Map<string, string>()
  private definitions = ''
  private body = ''
  /** The colour and baseline of the open group of glyphs. */
  private group: { color: Color; baseline: number } | undefined

  constructor(surface: Surface, withText: boolean) {
    super(surface)
    const { origin, scale } = surface
    if (!withText) return
    const layer = (this.textLayer = new SvgTextLayer())
    this.markText = (mark) => {
      const y = this.baselineOf(mark.y)
      if (y < 0 || y - mark.size * scale > surface.height) return
      layer.add({ ...mark, x: (mark.x - origin.x) * scale, y, width: mark.width * scale, size: mark.size * scale })
    }
  }

  fillRect(rect: Rect, color: Color): void {
    const { x, y, width, height } = snapped(this.surface, rect)
    if (width <= 0 || height <= 0 || alphaOf(color) === 0) return
    this.closeGroup()
    this.body += `<path d="M${x} ${y}h${width}v${height}H${x}z" fill="${hexOf(color)}"${opacityOf('fill-opacity', color)}/>`
  }

  fillRoundedRect(rect: Rect, radius: number, color: Color): void {
    const box = snapped(this.surface, rect)
    if (box.width <= 0 || box.height <= 0 || alphaOf(color) === 0) return
    this.closeGroup()
    this.body += `<rect x="${box.x}" y="${box.y}" width="${box.width}" height="${box.height}" rx="${rounded(this.radiusOf(radius, box))}" fill="${hexOf(color)}"${opacityOf('fill-opacity', color)}/>`
  }

  override withClip(rect: Rect, paint: () => void): void {
    super.withClip(rect, () => {
      const { left, top, right, bottom } = this.open
      const [width, height] = [right - left, bottom - top]
      this.closeGroup()
      this.body += `<svg x="${left}" y="${top}" width="${width}" height="${height}" viewBox="${left} ${top} ${width} ${height}">`
      paint()
      this.closeGroup()
      this.body += '</svg>'
    })
  }

  fillOutline(outline: Outline, x: number, y: number, size: number, color: Color): void {
    const baseline = this.baselineOf(y)
    this.noteInk(outline, (x - this.surface.origin.x) * this.scale, baseline, size * this.scale, color)
    if (this.group?.color !== color || this.group.baseline !== baseline) {
      this.closeGroup()
      this.group = { color, baseline }
      this.body += `<g transform="translate(0 ${baseline})" color="${hexOf(color)}"${opacityOf('opacity', color)}>`
    }
    this.body += `<use href="#${this.idOf(outline, size)}" x="${rounded((x - this.surface.origin.x) * this.scale, 1)}"/>`
  }

  toMarkup(): string {
    this.closeGroup()
    const { width, height, background } = this.surface
    const { top, bottom } = drawnEdges(this.surface)
    const ground =
      alphaOf(background) > 0
        ? `<path d="M0 0H${width}V${height}H0z" fill="${hexOf(background)}"${opacityOf('fill-opacity', background)}/>`
        : ''
    const band = `width="${width}" height="${Math.max(0, bottom - top)}"`
    const body =
      top > 0 || bottom < height
        ? `<svg y="${top}" ${band}><g transform="translate(0 ${-top})">${this.body}</g></svg>`
        : this.body
    // Ids are global in a page, so pictures that are set inline in one must not share any.
    const prefix = `g${createHash('sha256').update(this.definitions).digest('base64url').slice(0, 4)}`
    const drawing = `<defs>${this.definitions}</defs>${ground}${body}`.replaceAll(ID_PREFIX, prefix)
    const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`
    return `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${drawing}${this.textLayer?.toMarkup() ?? ''}</svg>\n`
  }

  private closeGroup(): void {
    if (this.group) this.body += '</g>'
    this.group = undefined
  }

  private idOf(outline: Outline, size: number): string {
    const key = `${outline.id} ${size}`
    let id = this.ids.get(key)
    if (id === undefined) {
      this.ids.set(key, (id = ID_PREFIX + this.ids.size.toString(36)))
      const scale = Number(((size * this.scale) / outline.unitsPerEm).toPrecision(5))
      const stroke =
        outline.stroke > 0
          ? ` stroke="currentColor" stroke-width="${rounded(outline.stroke)}" stroke-linejoin="round"`
          : ''
      this.definitions += `<path id="${id}" transform="scale(${scale})" fill="currentColor"${stroke} d="${pathOf(outline)}"/>`
    }
    return id
  }
}
