import { fade, type Color } from '../../common/color.js'
import { colorOf } from '../../common/css-color.js'
import type { Size } from '../../common/geometry.js'
import type { Edges, Frame, Graphics } from '../../layout/graphics.js'

export interface FrameOptions {
  title?: string
  controls?: boolean
  radius?: number
  shadow?: boolean | number
  margin?: number
  backdrop?: string | string[]
}

/** The picture of a view as it would be without a frame. Its size is in device pixels. */
export interface FramedView extends Size {
  scale: number
  foreground: Color
  padding: Edges
}

/** One line of text, measured. */
interface Label {
  width: number
  paint(graphics: Graphics, x: number, baseline: number, color: Color): void
}

export interface Titling {
  filename: string | undefined
  label: (text: string, size: number) => Label
}

const MARGIN = 48
const RADIUS = 10
const BLUR = 26
const BACKDROP = ['#cfdcf2', '#b9b4e4']
const SHADOW_OPACITY = 97
/** Grey, to part a light window from a light page and a dark one from a dark. */
const RIM_COLOR = 0x80808040
/** A shadow drops by this share of its blur, and has faded out at `SHADOW_REACH` blurs from the window. */
const SHADOW_DROP = 0.4
const SHADOW_REACH = 1.8

/** The least room between the text and the window's edge. The view's own padding counts towards it. */
const INSET = 20
const BAR_HEIGHT = 40
const GAP_BELOW_BAR = 6
const CONTROL_COLORS = [0xff5f57ff, 0xfebc2eff, 0x28c840ff]
const CONTROL_SIZE = 12
const CONTROL_STEP = 20
const TITLE_SIZE = 13
/** A narrow window widens for its title, up to a title so wide. */
const WIDEST_TITLE = 280

/** The title, with as little as need be cut from its middle: a file's name tells most at its ends. */
function fittedLabel(title: string, room: number, { label }: Titling): Label {
  const graphemes = Array.from(new Intl.Segmenter().segment(title), ({ segment }) => segment)
  const keeping = (count: number): Label => {
    const [head, tail] = [graphemes.slice(0, count >> 1), graphemes.slice(graphemes.length - ((count + 1) >> 1))]
    return label(`${head.join('')}…${tail.join('')}`, TITLE_SIZE)
  }
  let [low, high] = [0, graphemes.length - 1]
  while (low < high) {
    const middle = (low + high + 1) >> 1
    if (keeping(middle).width <= room) low = middle
    else high = middle - 1
  }
  return keeping(low)
}

function paintControls(graphics: Graphics, left: number): void {
  const { scale } = graphics
  // Each is put on whole device pixels, so that all three are round and of one size.
  const snap = (pixels: number): number => Math.round(pixels * scale) / scale
  const [y, side] = [snap((BAR_HEIGHT - CONTROL_SIZE) / 2), snap(CONTROL_SIZE)]
  CONTROL_COLORS.forEach((color, index) => {
    const x = snap(left) + index * snap(CONTROL_STEP)
    graphics.fillRoundedRect({ x, y, width: side, height: side }, side, color)
  })
}

/** Lays out a window around a view. The view keeps its size, and lies on whole device pixels, so it is drawn the same. */
export function frameAround(view: FramedView, given: FrameOptions | true, titling: Titling): Frame {
  const options = given === true ? {} : given
  const { controls = true, radius = RADIUS, shadow = true, backdrop = BACKDROP } = options
  const { margin = Math.max(MARGIN, typeof shadow === 'number' ? SHADOW_REACH * shadow : 0) } = options
  const { scale, padding } = view
  const device = (pixels: number): number => Math.max(0, Math.round(pixels * scale))

  const title = (options.title ?? titling.filename ?? '').replace(/[\s\p{Cc}]+/gu, ' ').trim()
  const whole = title ? titling.label(title, TITLE_SIZE) : undefined
  // A round corner cuts about three tenths of its radius off the diagonal.
  const inset = Math.max(INSET, 0.3 * radius + INSET / 2)
  const barInset = Math.max(inset, 0.7 * radius)
  const besideTitle = barInset + (controls ? CONTROL_COLORS.length * CONTROL_STEP + 4 : 0)
  const barWidth = whole ? 2 * besideTitle + Math.min(whole.width, WIDEST_TITLE) + 1 : besideTitle + barInset
  const barHeight = controls || whole ? device(BAR_HEIGHT) : 0

  const left = device(inset - padding.left)
  const top = barHeight + device((barHeight > 0 ? Math.max(GAP_BELOW_BAR, inset - BAR_HEIGHT) : inset) - padding.top)
  const width = Math.max(left + view.width + device(inset - padding.right), barHeight > 0 ? device(barWidth) : 0)
  const height = top + view.height + device(inset - padding.bottom)
  const edge = device(margin)
  const blur = scale * (shadow === true ? Math.min(BLUR, margin / SHADOW_REACH) : Number(shadow))
  const viewCorner = { x: edge + left, y: edge + top }

  return {
    size: { width: width + 2 * edge, height: height + 2 * edge },
    origin: { x: viewCorner.x / scale, y: viewCorner.y / scale },
    viewCorner,
    window: { x: edge, y: edge, width, height },
    radius: Math.min(radius * scale, width / 2, height / 2),
    backdrop: [backdrop].flat().map(colorOf),
    shadow: blur > 0 ? { offset: Math.round(SHADOW_DROP * blur), blur: blur / 2, opacity: SHADOW_OPACITY } : undefined,
    rim: { width: Math.min(edge, Math.max(1, Math.floor(scale))), color: RIM_COLOR },
    barHeight,
    paintBar(graphics) {
      if (controls) paintControls(graphics, barInset)
      if (!whole) return
      const room = width / scale - 2 * besideTitle
      const label = whole.width <= room ? whole : fittedLabel(title, room, titling)
      const baseline = BAR_HEIGHT / 2 + 0.35 * TITLE_SIZE
      label.paint(graphics, (width / scale - label.width) / 2, baseline, fade(view.foreground, 0.7))
    },
  }
}
