import type { ThumbnailOptions } from '../contract/requests.js'
import { Minimap } from '../view/minimap.js'
import type { RootView } from '../view/root-view.js'
import type { Output } from './context.js'
import { decorationsOf, drawPicture, imageSize, inksOf } from './picture.js'
import type { Scene } from './scene.js'

/** A whole document whose letters would be smaller than this, in device pixels, is drawn as a minimap. */
const SMALLEST_LETTERS = 4

/** How much of the view's height a thumbnail of its top shows. */
export const shownHeightOf = ({ size, width }: ThumbnailOptions): number => ((size.height + 1) * width) / size.width

export async function thumbnail(scene: Scene, root: RootView, options: ThumbnailOptions): Promise<Output> {
  const size = imageSize(options.size, options, scene.context, 'Ask for a smaller size or scale.')
  const inks = await inksOf(scene, options)
  const decorations = decorationsOf(scene, options)
  const fitsWidth = size.width / options.width
  let scale = fitsWidth
  if (options.fit === 'all') {
    const tallest = Math.max(size.height / fitsWidth, (size.height * options.font.size) / SMALLEST_LETTERS)
    const height = root.heightUpTo(tallest + 1)
    if (height > tallest) {
      const frame = { origin: { x: 0, y: 0 }, scale, ...size, viewBottom: Infinity }
      return drawPicture(scene, options, frame, (graphics) => new Minimap(root).paint({ ...inks, graphics }))
    }
    scale = Math.min(fitsWidth, size.height / height)
  }
  const origin = { x: (options.width - size.width / scale) / 2, y: 0 }
  const frame = { origin, scale, ...size, viewBottom: root.heightUpTo(size.height / scale) }
  const output = drawPicture(scene, options, frame, (graphics) => root.paintAll({ ...inks, graphics }, decorations))
  scene.checkGlyphs(root)
  return output
}
