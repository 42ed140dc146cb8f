import type { Size } from '../../common/geometry.js'
import type { RenderOptions } from '../../contract/requests.js'
import type { Frame } from '../../layout/graphics.js'
import { frameAround } from '../../view/chrome/frame.js'
import { Label } from '../../view/inline/label.js'
import type { Inks } from '../../view/painting.js'
import { px } from '../context.js'
import type { Image } from '../jobs.js'
import { inksOf } from '../scene/inks.js'
import type { Scene } from '../scene/scene.js'
import { checkImageSize, decorationsOf, drawPicture, imageSize } from './picture.js'

const TOO_TALL = 'Ask for less with viewport, lines, maxRows or scale, or for a thumbnail.'
const TOO_WIDE = 'Give a width to wrap the text at, or ask for less with viewport or scale.'

function frameOf({ root, context }: Scene, options: RenderOptions, size: Size, { palette }: Inks): Frame | undefined {
  if (!options.frame) return undefined
  const { scale, locale, filename } = options
  const label = (text: string, size: number): Label => {
    const painter = context.fonts.painterFor({ family: ['sans-serif'], size, weight: 500, italic: false, locale })
    return new Label(text, { ...root.textSettings, painter })
  }
  const view = { ...size, scale, foreground: palette.text, padding: root.settings.padding }
  const frame = frameAround(view, options.frame, { filename, label })
  checkImageSize(frame.size, options, context, TOO_TALL)
  return frame
}

export async function render(scene: Scene, options: RenderOptions): Promise<Image> {
  const { root, context } = scene
  const { scale, viewport = {} } = options
  const { x = 0, y = 0 } = viewport
  // Nothing is laid out below what the largest image could show.
  const pastLargest = y + (context.limits.imageSide + 1) / scale
  const height = viewport.height ?? root.heightUpTo(pastLargest) - y
  imageSize({ width: 1, height }, options, context, TOO_TALL)
  const width = viewport.width ?? root.shownWidth - x
  const size = imageSize({ width, height }, options, context, width > height ? TOO_WIDE : TOO_TALL)

  const inks = await inksOf(scene, options)
  const decorations = decorationsOf(scene, options)
  const frame = frameOf(scene, options, size, inks)
  const surface = { origin: { x, y }, scale, ...size, viewBottom: root.heightUpTo(y + size.height / scale), frame }
  const image = drawPicture(scene, options, surface, (graphics) => root.paintAll(graphics, inks, decorations))
  return frame ? { ...image, origin: { x: px(frame.origin.x - x), y: px(frame.origin.y - y) } } : image
}
