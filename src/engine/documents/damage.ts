import type { LineRange } from '../../common/geometry.js'
import type { Inks } from '../../view/painting.js'
import type { RootView } from '../../view/root-view.js'
import { record, type Band, type Strokes } from './recording.js'

/** A view before a change. */
export interface Before {
  /** The bottom of the lines that are about to change. */
  bottom: number
  /** Those lines, and as far around them as their ink can reach. */
  band: Band
  strokes: Strokes | undefined
  width: number
  height: number
  textLeft: number
}

const strokesIn = (root: RootView, inks: Inks, band: Band): Strokes | undefined =>
  record(band, (graphics) => root.paintAll(graphics, inks))

/**
 * Finds the band of a view that changes repaint. It paints the lines around each change before and after, and compares
 * the strokes, so it cannot disagree with a render about what a keystroke rewraps, reorders or recolours.
 */
export class Damage {
  private top = Infinity
  private bottom = -Infinity
  private tallest = 0

  /** The band, given the height at which the view has ended up. */
  within(height: number): { y: number; height: number } {
    const [top, bottom] = [Math.max(0, this.top), Math.min(Math.max(this.tallest, height), this.bottom)]
    return top < bottom ? { y: top, height: bottom - top } : { y: 0, height: 0 }
  }

  add(top: number, bottom: number): void {
    this.top = Math.min(this.top, top)
    this.bottom = Math.max(this.bottom, bottom)
  }

  /** Without `lines`, all of the view is compared. */
  before(root: RootView, inks: Inks, lines?: LineRange): Before {
    const height = root.preferredSpan('y')
    const [top, bottom] = lines ? root.bandOf(lines) : [0, height - root.settings.padding.bottom]
    const band: Band = [top - root.overhang, bottom + root.overhang]
    this.tallest ||= height
    return {
      bottom,
      band,
      strokes: strokesIn(root, inks, band),
      width: root.shownWidth,
      height,
      textLeft: root.origin.x,
    }
  }

  /** `changesLater` says that the lines after those may look different even if the view is as high as it was. */
  after(root: RootView, inks: Inks, earlier: Before, changesLater: boolean): void {
    const isResized = root.shownWidth !== earlier.width
    // Rows that moved with the old width may be gone by now, but then they were among those that changed.
    if (root.origin.x !== earlier.textLeft || (isResized && root.dependsOnWidth)) return this.add(0, Infinity)

    const old = earlier.strokes
    const now = old && strokesIn(root, inks, earlier.band)
    if (old && now) {
      for (const [stroke, reach] of old) if (!now.has(stroke)) this.add(...reach)
      for (const [stroke, reach] of now) if (!old.has(stroke)) this.add(...reach)
    } else {
      this.add(...earlier.band)
    }
    const height = root.preferredSpan('y')
    if (changesLater || height !== earlier.height)
      this.add(earlier.bottom - Math.max(0, earlier.height - height), Infinity)
  }
}
