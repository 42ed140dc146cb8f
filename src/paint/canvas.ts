import { createRequire } from 'node:module'
import type * as Canvas from '@napi-rs/canvas'

interface Binding {
  CanvasElement: new (width: number, height: number) => Canvas.Canvas
  Path: typeof Canvas.Path2D
}

const require = createRequire(import.meta.url)

/**
 * Skia alone, which is all that masks need. The package's main module takes seven times as long to load, since it
 * also reads the host's fonts. The package's version is pinned, so this file of it cannot move.
 */
export const loadSkia = (): Binding => require('@napi-rs/canvas/js-binding.js') as Binding

export const loadCanvas = (): typeof Canvas => require('@napi-rs/canvas') as typeof Canvas
