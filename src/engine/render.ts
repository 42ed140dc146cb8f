import type { RenderOptions } from '../contract/requests.js'
import type { Output } from './context.js'
import { decorationsOf, drawPicture, imageSize, inksOf } from './picture.js'
import type { Scene } from './scene.js'

export async function render(scene: Scene, options: RenderOptions): Promise<Output> {
  const { context } = scene
  const { scale, viewport = {} } = options
  const { x = 0, y = 0 } = viewport
  const root = scene.view()
  // Nothing is laid out below what the largest image could show.
  const pastLargest = y + (context.limits.imageSide + 1) / scale
  const height = viewport.height ?? root.heightUpTo(pastLargest) - y
  const mend = 'Ask for less with viewport, lines, maxRows or scale, or for a thumbnail.'
  imageSize({ width: 1, height }, options, context, mend)
  const size = imageSize({ width: viewport.width ?? root.preferredSpan('x') - x, height }, options, context, mend)

  const inks = await inksOf(scene, options)
  const decorations = decorationsOf(scene, options)
  const frame = { origin: { x, y }, scale, ...size, viewBottom: root.heightUpTo(y + size.height / scale) }
  const output = drawPicture(scene, options, frame, (graphics) => root.paintAll({ ...inks, graphics }, decorations))
  scene.checkGlyphs(root)
  return output
}
