import type { Graphics } from '../layout/graphics.js'
import { maskCacheCounts } from './glyph-masks.js'
import { encodeLossy } from './lossy.js'
import { encodePng } from './png.js'
import { RasterGraphics } from './raster-graphics.js'
import type { Surface } from './surface.js'
import { SvgGraphics } from './svg-graphics.js'

export interface Encoding {
  format: 'png' | 'svg' | 'webp' | 'jpeg'
  /** Whether an SVG carries selectable text. */
  withText: boolean
}

export interface Picture {
  bytes: Uint8Array
  contentType: string
}

/** What one engine keeps between pictures. */
export class PaintContext {
  readonly counts = maskCacheCounts

  draw(surface: Surface, { format, withText }: Encoding, paint: (graphics: Graphics) => void): Picture {
    const graphics = format === 'svg' ? new SvgGraphics(surface, withText) : new RasterGraphics(surface)
    paint(graphics)
    if (graphics instanceof SvgGraphics)
      return { bytes: Buffer.from(graphics.toMarkup()), contentType: 'image/svg+xml' }
    const bytes =
      format === 'jpeg' || format === 'webp' ? encodeLossy(graphics.image, format) : encodePng(graphics.image)
    return { bytes, contentType: `image/${format}` }
  }
}
