import type { Edges, Graphics } from '../layout/graphics.js'
import { encodeJpegOrWebp } from './encode/jpeg-webp.js'
import { encodePng } from './encode/png.js'
import { OutlinePaths } from './path-data.js'
import { PixelKernel } from './pixel-kernel.js'
import { FramedImage } from './raster/framed-image.js'
import { GlyphMasks } from './raster/glyph-masks.js'
import { IndexedImage, type Image } from './raster/image.js'
import { RasterGraphics } from './raster/raster-graphics.js'
import { barSurfaceOf, type Surface } from './surface.js'
import { drawSvg } from './svg/svg-picture.js'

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

/** What one engine keeps between pictures. It draws one at a time, and shares nothing with another context. */
export class PaintContext {
  /** Of glyph masks. */
  readonly counts = { hits: 0, misses: 0 }
  private readonly paths = new OutlinePaths()
  /** Made for the first raster picture. */
  private raster: { kernel: PixelKernel; masks: GlyphMasks } | undefined

  /** The memory that it holds between pictures. */
  get bytes(): number {
    const { raster } = this
    return this.paths.bytes + (raster ? raster.kernel.bytes + raster.masks.bytes : 0)
  }

  draw(surface: Surface, { format, withText }: Encoding, paint: (graphics: Graphics) => void): Picture {
    if (format === 'svg') {
      const { markup, clippedInk } = drawSvg(surface, withText, this.paths, paint)
      return { bytes: Buffer.from(markup), contentType: 'image/svg+xml', clippedInk }
    }
    const { kernel, masks } = (this.raster ??= this.startRaster())
    const bar = this.drawBar(surface, kernel, masks)
    const graphics = new RasterGraphics(surface, kernel, masks)
    try {
      paint(graphics)
      const { frame, background } = surface
      const image = frame ? new FramedImage(frame, background, bar, graphics.image) : graphics.image
      const bytes = format === 'png' ? encodePng(image, kernel) : encodeJpegOrWebp(image, format)
      return { bytes, contentType: `image/${format}`, clippedInk: graphics.clippedInk }
    } finally {
      graphics.release()
    }
  }

  private startRaster(): { kernel: PixelKernel; masks: GlyphMasks } {
    const kernel = new PixelKernel()
    return { kernel, masks: new GlyphMasks(kernel, this.paths, this.counts) }
  }

  /** A frame's title bar is copied out, since the view is drawn in the same memory. */
  private drawBar(surface: Surface, kernel: PixelKernel, masks: GlyphMasks): Image | undefined {
    const { frame } = surface
    if (!frame?.barHeight) return undefined
    const graphics = new RasterGraphics(barSurfaceOf(surface, frame), kernel, masks)
    frame.paintBar(graphics)
    const { width, height, pixels, colors } = graphics.image
    return new IndexedImage(width, height, pixels.slice(), colors)
  }
}
