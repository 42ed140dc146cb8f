// What renders and thumbnails share: colours, decorations, the limits on an image, and its encoding.
import { fade } from '../common/color.js'
import { colorOf } from '../common/css-color.js'
import { GalleyError } from '../common/errors.js'
import { mergeRanges, type Size } from '../common/geometry.js'
import { checkLimit } from '../common/limits.js'
import type { ImageOptions } from '../contract/requests.js'
import type { Surface } from '../paint/surface.js'
import { MAX_HIGHLIGHT_LINE } from '../formats/syntax/highlighter.js'
import type { Graphics } from '../layout/graphics.js'
import type { Decorations } from '../view/root-view.js'
import type { Painting, Palette } from '../view/view.js'
import { px, type JobContext, type Output } from './context.js'
import type { Scene } from './scene.js'

const FORMAT_SIDES = { webp: 16_383, jpeg: 65_500, png: Infinity, svg: Infinity }

type Colors = Pick<ImageOptions, 'color' | 'background' | 'selectionColor' | 'selectedTextColor'>

function paletteOf({ theme }: Scene, { color, background, selectionColor, selectedTextColor }: Colors): Palette {
  const text = color ? colorOf(color) : theme.foreground
  return {
    text,
    selection: selectionColor ? colorOf(selectionColor) : theme.selection,
    selectedText: selectedTextColor ? colorOf(selectedTextColor) : undefined,
    caret: color ? text : theme.caret,
    // The theme's was chosen to go with its own colours.
    muted: (color ?? background) ? fade(text, 0.5) : theme.lineNumber,
  }
}

export type Inks = Omit<Painting, 'graphics' | 'layer'>

export async function inksOf(scene: Scene, options: Colors & Pick<ImageOptions, 'selections'>): Promise<Inks> {
  const { locations, context } = scene
  const highlighter = await scene.highlighter()
  const selections = options.selections?.map((range, index) => locations.range(range, `selections.${index}`)) ?? []
  return {
    palette: paletteOf(scene, options),
    selections: mergeRanges(selections.filter(({ start, end }) => start < end)),
    syntaxColors: (line) => {
      const colors = highlighter?.colorsOf(line)
      if (highlighter && !colors)
        context.warn(
          'highlight_skipped',
          `Line ${line} is longer than ${MAX_HIGHLIGHT_LINE} characters, so it is left plain.`,
        )
      return colors
    },
  }
}

export function decorationsOf({ locations, theme }: Scene, { caret, highlightLines = [] }: ImageOptions): Decorations {
  return {
    caret: caret === undefined ? undefined : locations.caret(caret, 'caret'),
    bands: highlightLines.map(({ from, to = from, color }, index) => ({
      from: locations.line(from, `highlightLines.${index}.from`),
      to,
      color: color ? colorOf(color) : theme.lineHighlight,
    })),
  }
}

/** The size of an image in device pixels. Throws if it is past a limit. */
export function imageSize(
  size: Size,
  { scale, format = 'png' }: ImageOptions,
  { limits }: JobContext,
  mend: string,
): Size {
  const [width, height] = [size.width, size.height].map((pixels) => Math.max(1, Math.ceil(px(pixels) * scale - 1e-6)))
  const side = Math.max(width, height)
  checkLimit(limits, 'imageSide', side, mend)
  checkLimit(limits, 'imagePixels', width * height, mend)
  if (side <= FORMAT_SIDES[format]) return { width, height }
  throw new GalleyError(
    'too_large',
    `The ${format} format holds at most ${FORMAT_SIDES[format]} pixels a side. Ask for png. ${mend}`,
  )
}

export function drawPicture(
  scene: Scene,
  options: ImageOptions,
  frame: Omit<Surface, 'background'>,
  paint: (graphics: Graphics) => void,
): Output {
  const { format = 'png', background } = options
  const surface = { ...frame, background: background ? colorOf(background) : scene.theme.background }
  scene.context.endStage('layout')
  const encoding = { format, withText: options.svgText === 'text' }
  const { bytes, contentType } = scene.context.paint.draw(surface, encoding, (graphics) => {
    paint(graphics)
    scene.context.endStage('paint')
  })
  return { body: bytes, contentType }
}
