import type { Color } from '../../common/color.js'
import type { Rect } from '../../common/geometry.js'
import type { Graphics, Outline } from '../../layout/graphics.js'

export type Band = [top: number, bottom: number]

/** Each thing drawn, with how far up and down it reaches. */
export type Strokes = Map<string, Band>

const MAX_STROKES = 20_000

/** A baseline moves by up to this when it is put on a whole device pixel. */
const SNAP = 0.5

class TooManyStrokes extends Error {}

class Recording implements Graphics {
  readonly scale = 1
  readonly strokes: Strokes = new Map()
  private readonly counts = new Map<string, number>()

  constructor(readonly clip: Rect) {}

  fillRect({ x, y, width, height }: Rect, color: Color): void {
    this.note(`${x} ${y} ${width} ${height} ${color}`, [y, y + height])
  }

  fillRoundedRect({ x, y, width, height }: Rect, radius: number, color: Color): void {
    this.note(`${x} ${y} ${width} ${height} ${radius} ${color}`, [y, y + height])
  }

  withClip({ x, y, width, height }: Rect, paint: () => void): void {
    this.note(`clip ${x} ${y} ${width} ${height}`, [y, y + height])
    paint()
  }

  fillOutline({ id, bounds, unitsPerEm }: Outline, x: number, y: number, size: number, color: Color): void {
    const top = y + (bounds.y * size) / unitsPerEm
    const bottom = top + (bounds.height * size) / unitsPerEm
    this.note(`${id} ${x} ${y} ${size} ${color}`, [Math.floor(top - SNAP), Math.ceil(bottom + SNAP)])
  }

  private note(stroke: string, band: Band): void {
    if (this.strokes.size >= MAX_STROKES) throw new TooManyStrokes()
    if (this.strokes.has(stroke)) {
      // A mark drawn twice in one place is darker than one drawn once.
      const count = (this.counts.get(stroke) ?? 1) + 1
      this.counts.set(stroke, count)
      stroke += ` ${count}`
    }
    this.strokes.set(stroke, band)
  }
}

/** What `paint` draws in a band of any width, or undefined if that is too much to be worth comparing. */
export function record([top, bottom]: Band, paint: (graphics: Graphics) => void): Strokes | undefined {
  const recording = new Recording({ x: -1e12, y: top, width: 2e12, height: bottom - top })
  try {
    paint(recording)
    return recording.strokes
  } catch (error) {
    if (error instanceof TooManyStrokes) return undefined
    throw error
  }
}
