import { createCanvas, GlobalFonts } from '@napi-rs/canvas'
import type { FontFile } from './font-file.js'

/** In ems. */
export interface VerticalMetrics {
  ascent: number
  descent: number
}

/** Large, so that any rounding by canvas is lost in the division. */
const PROBE_SIZE = 10_000

const known = new Map<FontFile, VerticalMetrics>()

/** Canvas is Skia, as Chromium is, and so picks the same of the three ascents that a font may state. */
export function verticalMetricsOf(file: FontFile): VerticalMetrics {
  let metrics = known.get(file)
  if (metrics) return metrics
  // Under a private name, no font of the host can answer instead.
  const alias = `galley-${known.size}`
  if (!GlobalFonts.registerFromPath(file.path, alias)) throw new Error(`Canvas cannot read the font ${file.path}`)
  const context = createCanvas(1, 1).getContext('2d')
  context.font = `${PROBE_SIZE}px ${alias}`
  const { fontBoundingBoxAscent, fontBoundingBoxDescent } = context.measureText(' ')
  metrics = { ascent: fontBoundingBoxAscent / PROBE_SIZE, descent: fontBoundingBoxDescent / PROBE_SIZE }
  known.set(file, metrics)
  return metrics
}
