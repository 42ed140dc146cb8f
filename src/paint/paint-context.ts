import type { Edges, Graphics } from '../layout/graphics.js'
import { maskCacheCounts } from './raster/glyph-masks.js'
import { encodeLossy } from './encode/lossy.js'
import { encodePng } from './encode/png.js'
import { RasterGraphics } from './raster/raster-graphics.js'
import type { Surface } from './surface.js'
import { SvgGraphics } from './svg/svg-graphics.js'

export interface Encoding {
  format: 'png' | 'svg' | 'webp' | 'jpeg'
  /** Whether an SVG carries selectable text. */
  withText: boolean
}

export interface Picture {
  bytes: Uint8Array
  contentType: string
  /** How far glyphs pass each edge of the picture, in pixels of the view. What `withClip` cuts does not count. */
  clippedInk: Edges
}

/** What one engine keeps between pictures. */
export class PaintContext {
  readonly counts = maskCacheCounts

  draw(surface: Surface, { format, withText }: Encoding, paint: (graphics: Graphics) => void): Picture {
    const graphics = format === 'svg' ? new SvgGraphics(surface, withText) : new RasterGraphics(surface)
    paint(graphics)
    const { clippedInk } = graphics
    if (graphics instanceof SvgGraphics)
      return { bytes: Buffer.from(graphics.toMarkup()), contentType: 'image/svg+xml', clippedInk }
    const bytes =
      format === 'jpeg' || format === 'webp' ? encodeLossy(graphics.image, format) : encodePng(graphics.image)
    return { bytes, contentType: `image/${format}`, clippedInk }
  }
}
