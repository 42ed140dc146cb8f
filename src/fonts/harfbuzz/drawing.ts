// Gets the shapes of glyphs out of HarfBuzz, in the font's units with y pointing up.
import { alphaOf, fade, packColor, type Color } from '../../common/color.js'
import type { PathCommand } from '../../layout/graphics.js'
import type { Callback, HarfBuzz } from './instance.js'

/** As in SVG: a point goes to `(a x + c y + e, b x + d y + f)`. */
export type Matrix = readonly [a: number, b: number, c: number, d: number, e: number, f: number]

export const IDENTITY: Matrix = [1, 0, 0, 1, 0, 0]

/** A part of a colour glyph: the outline of another glyph, in a colour or in that of the text. */
export interface ColorLayer {
  glyph: number
  matrix: Matrix
  color: Color | undefined
}

const MAX_LAYERS = 1000
const MAX_STOPS = 64
const MAX_COMMANDS = 20_000
const TEXT_COLOR = 0xffff

// HarfBuzz's numbers for the ways to combine a source with its backdrop.
const [CLEAR, SOURCE, BACKDROP, OVER, UNDER, SOURCE_IN, BACKDROP_IN, SOURCE_OUT] = [0, 1, 2, 3, 4, 5, 6, 7]
const SOURCE_ATOP = 9

const colorOf = (bgra: number): Color => packColor((bgra >> 8) & 255, (bgra >> 16) & 255, bgra >>> 24, bgra & 255)

const product = ([a, b, c, d, e, f]: Matrix, [g, h, i, j, k, l]: Matrix): Matrix => [
  a * g + c * h,
  b * g + d * h,
  a * i + c * j,
  b * i + d * j,
  a * k + c * l + e,
  b * k + d * l + f,
]

/** The nearest that plain fills come to a composite. What would only shade or cut the backdrop is left out. */
function combine(source: ColorLayer[], backdrop: ColorLayer[], mode: number): ColorLayer[] {
  const masked = (layers: ColorLayer[], [mask]: ColorLayer[]): ColorLayer[] => {
    const opacity = alphaOf(mask?.color ?? 255) / 255
    return layers.map((layer) => (layer.color === undefined ? layer : { ...layer, color: fade(layer.color, opacity) }))
  }
  if (mode === CLEAR) return []
  if (mode === SOURCE || mode === SOURCE_OUT) return source
  if (mode === OVER || mode === SOURCE_ATOP) return [...backdrop, ...source]
  if (mode === UNDER) return [...source, ...backdrop]
  if (mode === SOURCE_IN) return masked(source, backdrop)
  if (mode === BACKDROP_IN) return masked(backdrop, source)
  return mode === BACKDROP || backdrop.length > 0 ? backdrop : source
}

/** Follows HarfBuzz through a COLR version 1 glyph, and keeps each shape with one colour. */
class LayerRecorder {
  private readonly functions: number
  private matrices: Matrix[] = []
  private clips: Omit<ColorLayer, 'color'>[] = []
  private groups: ColorLayer[][] = []
  private count = 0

  constructor(private readonly hb: HarfBuzz) {
    const gradient = (floats: number): Callback => [
      `iii${'f'.repeat(floats)}i`,
      (_, __, line) => this.fill(this.averageOf(line)),
    ]
    const clipTo = (glyph: number): number => this.clips.push({ glyph, matrix: this.matrices.at(-1)! })
    this.functions = hb.callbacks('paint', {
      push_transform: [
        'iiffffffi',
        (_, __, a, b, c, d, e, f) => this.matrices.push(product(this.matrices.at(-1)!, [a, b, c, d, e, f])),
      ],
      pop_transform: ['iii', () => this.matrices.pop()],
      push_clip_glyph: ['iiiii', (_, __, glyph) => clipTo(glyph)],
      push_clip_rectangle: ['iiffffi', () => this.clips.push(this.clips.at(-1)!)],
      pop_clip: ['iii', () => this.clips.pop()],
      color: ['iiiii', (_, __, isText, color) => this.fill(isText ? undefined : colorOf(color))],
      linear_gradient: gradient(6),
      radial_gradient: gradient(6),
      sweep_gradient: gradient(4),
      push_group: ['iii', () => this.groups.push([])],
      pop_group: ['iiii', (_, __, mode) => this.groups.push(combine(this.groups.pop()!, this.groups.pop()!, mode))],
    })
  }

  record(font: number, glyph: number): ColorLayer[] {
    ;[this.matrices, this.clips, this.groups, this.count] = [[IDENTITY], [{ glyph: -1, matrix: IDENTITY }], [[]], 0]
    this.hb.call.hb_font_paint_glyph(font, glyph, this.functions, 0, 0, 255)
    return this.groups[0].filter((layer) => layer.glyph >= 0)
  }

  private fill(color: Color | undefined): void {
    if (this.count++ < MAX_LAYERS) this.groups.at(-1)!.push({ ...this.clips.at(-1)!, color })
  }

  /** The mean colour of a gradient from its start to its end. */
  private averageOf(line: number): Color {
    const { hb } = this
    const at = hb.scratch >> 2
    hb.ints[at] = MAX_STOPS
    hb.call.hb_color_line_get_color_stops(line, 0, hb.scratch, hb.scratch + 4)
    const stops = Array.from({ length: hb.ints[at] }, (_, stop) => ({
      offset: Math.max(0, Math.min(1, hb.floats[at + 1 + 3 * stop])),
      color: colorOf(hb.ints[at + 3 + 3 * stop]),
    })).sort((a, b) => a.offset - b.offset)
    const edge = (stop: number): number =>
      stop === 0 ? 0 : stop === stops.length ? 1 : (stops[stop - 1].offset + stops[stop].offset) / 2
    const sum = (value: (color: Color) => number): number =>
      stops.reduce((sum, { color }, stop) => sum + (edge(stop + 1) - edge(stop)) * alphaOf(color) * value(color), 0)
    const alpha = sum(() => 1)
    const [red, green, blue] = [24, 16, 8].map((shift) => Math.round(sum((color) => (color >>> shift) & 255) / alpha))
    return packColor(red, green, blue, Math.round(alpha))
  }
}

/** Draws the glyphs of the fonts in one instance. */
export class GlyphDrawer {
  private pathFunctions = 0
  private commands: PathCommand[] = []
  private recorder: LayerRecorder | undefined

  constructor(private readonly hb: HarfBuzz) {}

  pathOf(font: number, glyph: number): PathCommand[] {
    const add = (type: string, values: number[]): void => {
      if (this.commands.length < MAX_COMMANDS) this.commands.push({ type, values })
    }
    this.pathFunctions ||= this.hb.callbacks('draw', {
      move_to: ['iiiffi', (_, __, ___, x, y) => add('M', [x, y])],
      line_to: ['iiiffi', (_, __, ___, x, y) => add('L', [x, y])],
      quadratic_to: ['iiiffffi', (_, __, ___, a, b, x, y) => add('Q', [a, b, x, y])],
      cubic_to: ['iiiffffffi', (_, __, ___, a, b, c, d, x, y) => add('C', [a, b, c, d, x, y])],
      close_path: ['iiii', () => add('Z', [])],
    })
    this.commands = []
    this.hb.call.hb_font_draw_glyph(font, glyph, this.pathFunctions, 0)
    return this.commands
  }

  /** From the bottom up. None for a glyph that is not in colour. */
  colorLayersOf(font: number, glyph: number): ColorLayer[] {
    const { hb } = this
    const { call, scratch } = hb
    const face = call.hb_font_get_face(font)
    const at = scratch >> 2
    // A font that has both versions made the older one of plain fills, which is all that Graphics draws.
    hb.ints[at] = MAX_LAYERS
    if (!call.hb_ot_color_glyph_get_layers(face, glyph, 0, scratch, scratch + 8)) {
      if (!call.hb_ot_color_glyph_has_paint(face, glyph)) return []
      return (this.recorder ??= new LayerRecorder(hb)).record(font, glyph)
    }
    return Array.from({ length: hb.ints[at] }, (_, layer) => {
      const [glyph, index] = hb.ints.subarray(at + 2 + 2 * layer)
      hb.ints[at] = index === TEXT_COLOR ? 0 : 1
      call.hb_ot_color_palette_get_colors(face, 0, index, scratch, scratch + 4)
      return { glyph, matrix: IDENTITY, color: hb.ints[at] ? colorOf(hb.ints[at + 1]) : undefined }
    })
  }
}
