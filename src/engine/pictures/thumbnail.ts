import type { ThumbnailOptions } from '../../contract/requests.js'
import { paintMinimap } from '../../view/chrome/minimap.js'
import type { Image } from '../jobs.js'
import { inksOf } from '../scene/inks.js'
import type { Scene } from '../scene/scene.js'
import { decorationsOf, drawPicture, imageSize } from './picture.js'

/** A whole document whose letters would be smaller than this, in device pixels, is drawn as a minimap. */
const SMALLEST_LETTERS = 4

export async function thumbnail(scene: Scene, options: ThumbnailOptions): Promise<Image> {
  const { root } = scene
  const size = imageSize(options.size, options, scene.context, 'Ask for a smaller size or scale.')
  const inks = await inksOf(scene, options)
  const decorations = decorationsOf(scene, options)
  const fitsWidth = size.width / root.shownWidth
  let scale = fitsWidth
  if (options.fit === 'all') {
    const tallest = Math.max(size.height / fitsWidth, (size.height * root.textSettings.painter.size) / SMALLEST_LETTERS)
    const height = root.heightUpTo(tallest + 1)
    if (height > tallest) {
      const surface = { origin: { x: 0, y: 0 }, scale, ...size, viewBottom: Infinity }
      return drawPicture(scene, options, surface, (graphics) => paintMinimap(graphics, root, inks, decorations), false)
    }
    scale = Math.min(fitsWidth, size.height / height)
  }
  const origin = { x: (root.shownWidth - size.width / scale) / 2, y: 0 }
  const surface = { origin, scale, ...size, viewBottom: root.heightUpTo(size.height / scale) }
  return drawPicture(scene, options, surface, (graphics) => root.paintAll(graphics, inks, decorations))
}
