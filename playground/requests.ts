// The request that draws what is being shown.
import type { GalleyClient, RenderedImage } from '../src/client/index.js'
import { api } from './api.js'
import { isThumbnail, requestOf, selectedRange, state } from './state.js'

type Render = Parameters<GalleyClient['render']>[0]
type Thumbnail = Parameters<GalleyClient['thumbnail']>[0]

export type PictureRequest = Render & Thumbnail & { text: string }

export const THUMBNAIL = { width: 320, height: 240 }

/** The service's default limits on an image, less room for a frame. */
const MAX_SIDE = 32_000
const MAX_PIXELS = 60_000_000

export const route = (): 'render' | 'thumbnail' => (isThumbnail() ? 'thumbnail' : 'render')

export const drawPicture = (request: PictureRequest): Promise<RenderedImage> => api()[route()](request)

export function pictureRequest(): PictureRequest {
  const { view, output } = state
  const range = selectedRange()
  return {
    ...requestOf(view),
    selections: range && [range],
    ...(output === 'frame' && { frame: { margin: 24 } }),
    ...(isThumbnail() && { size: THUMBNAIL, fit: output === 'minimap' ? 'all' : 'width' }),
  }
}

/** The whole picture, at twice the size if an image can hold that. Of one that is too tall, the part from `top` on. */
export function exportRequest(height: number, top: number): PictureRequest {
  const request = pictureRequest()
  const tallest = (scale: number): number =>
    Math.floor(Math.min(MAX_SIDE / scale, MAX_PIXELS / scale ** 2 / (state.view.width + 100)))
  if (isThumbnail() || height <= tallest(2)) return { ...request, scale: 2 }
  if (height <= tallest(1)) return request
  return { ...request, viewport: { y: Math.min(top, Math.ceil(height) - tallest(1)), height: tallest(1) } }
}
