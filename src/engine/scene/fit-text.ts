import { FIT_TOLERANCE } from '../../layout/row.js'
import type { RootView } from '../../view/root-view.js'
import type { FilledOptions } from './options.js'

const SIZES = { minSize: 8, maxSize: 200 }
const STEPS_PER_PIXEL = 4

/** Lays the same content out under other options. Its words are measured once, in ems, whatever the size. */
type Build = (options: FilledOptions) => RootView | Promise<RootView>

function atSize(options: FilledOptions, size: number): FilledOptions {
  const { font } = options
  // A line height in the shorthand goes with the size beside it.
  const lineHeight = font.lineHeight && (font.lineHeight * size) / font.size
  return { ...options, font: { ...font, size, lineHeight } }
}

function fitsDown(root: RootView, height: number): boolean {
  return root.heightUpTo(height + 1) <= height + 1e-6
}

function fits(root: RootView, height: number): boolean {
  if (!fitsDown(root, height) || root.isTruncated) return false
  const needed = root.textSettings.wrap === 'none' ? root.preferredSpan('x') : root.minimumSpan('x')
  return needed <= root.shownWidth + FIT_TOLERANCE
}

/** How many rows lie wholly within the height, and at least one. */
function rowsWithin(root: RootView, height: number): number {
  const bottom = height - root.settings.padding.bottom + 1e-6
  let count = 1
  root.forEachParagraph(0, bottom, ({ rows }, { y, row }) => {
    const fitting = rows.findIndex(({ top, height }) => y + top + height > bottom)
    count = Math.max(count, row + (fitting < 0 ? rows.length : fitting))
    return fitting < 0
  })
  return count
}

/** The view at the largest size at which it fits, or else at the smallest, cut short. */
export async function fitText(options: FilledOptions, build: Build): Promise<RootView> {
  const { height, ...given } = options.fitText!
  const minSize = given.minSize ?? Math.min(SIZES.minSize, given.maxSize ?? Infinity)
  const maxSize = given.maxSize ?? Math.max(SIZES.maxSize, minSize)
  let best: RootView | undefined
  let [low, high] = [Math.ceil(minSize * STEPS_PER_PIXEL), Math.floor(maxSize * STEPS_PER_PIXEL)]
  // A first guess at the geometric mean, since most texts fit at a size nearer the smallest.
  for (let step = Math.round(Math.sqrt(low * high)); low <= high; step = (low + high) >> 1) {
    const root = await build(atSize(options, step / STEPS_PER_PIXEL))
    if (fits(root, height)) [best, low] = [root, step + 1]
    else high = step - 1
  }
  if (best) return best

  const smallest = atSize(options, minSize)
  const root = await build(smallest)
  if (fits(root, height)) return root
  // With enough rows allowed, only lines that do not wrap are cut.
  const maxRows = fitsDown(root, height) ? root.rowCount : rowsWithin(root, height)
  return build({ ...smallest, maxRows: Math.min(maxRows, options.maxRows ?? Infinity) })
}
