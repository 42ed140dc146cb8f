// What renders and thumbnails share: decorations, the limits on an image, its encoding, and its warnings.
import { colorOf } from '../../common/css-color.js'
import { GalleyError } from '../../common/errors.js'
import type { Size } from '../../common/geometry.js'
import { checkLimit } from '../../common/limits.js'
import type { ImageOptions } from '../../contract/requests.js'
import { hasTerminalEscapes } from '../../formats/preview.js'
import type { Edges, Graphics } from '../../layout/graphics.js'
import { clipOf, type Surface } from '../../paint/surface.js'
import type { Decorations } from '../../view/root-view.js'
import { px, type JobContext } from '../context.js'
import type { Image } from '../jobs.js'
import { warnOfMissingGlyph, type Scene } from '../scene/scene.js'

const FORMAT_SIDES = { webp: 16_383, jpeg: 65_500, png: Infinity, svg: Infinity }

export function decorationsOf(scene: Scene, { caret, highlightLines = [] }: ImageOptions): Decorations {
  const { locations, theme } = scene
  const { document, presentation } = scene.root
  const shownCaret = caret === undefined ? undefined : scene.toShown(locations.caret(caret, 'caret'))
  return {
    caret: shownCaret?.hidden ? undefined : shownCaret,
    bands: highlightLines.flatMap(({ from, to = from, color }, index) => {
      const start = document.lineStart(locations.line(from, `highlightLines.${index}.from`))
      const end = document.lineEnd(Math.min(to, document.lineCount - 1))
      const ranges = presentation.rangesOf({
        start,
        end: Math.max(end, start + Number(scene.root.lines === undefined)),
      })
      if (ranges.length === 0) return []
      return {
        start: ranges[0].start,
        end: ranges[ranges.length - 1].end,
        color: color ? colorOf(color) : theme.lineHighlight,
      }
    }),
  }
}

/** Throws if an image of this size, in device pixels, is past a limit. */
export function checkImageSize(
  { width, height }: Size,
  { format = 'png' }: ImageOptions,
  { limits }: JobContext,
  mend: string,
): void {
  const side = Math.max(width, height)
  checkLimit(limits, 'imageSide', side, mend)
  checkLimit(limits, 'imagePixels', width * height, mend)
  if (side <= FORMAT_SIDES[format]) return
  throw new GalleyError(
    'too_large',
    `The ${format} format holds at most ${FORMAT_SIDES[format]} pixels a side. Ask for png. ${mend}`,
  )
}

/** The size of an image in device pixels. Throws if it is past a limit. */
export function imageSize(size: Size, options: ImageOptions, context: JobContext, mend: string): Size {
  const [width, height] = [size.width, size.height].map((pixels) =>
    Math.max(1, Math.ceil(px(pixels) * options.scale - 1e-6)),
  )
  checkImageSize({ width, height }, options, context, mend)
  return { width, height }
}

/** Only the view's own edges count. Where the request crops the view, it means to. */
function warnOfClippedInk({ root, context }: Scene, surface: Omit<Surface, 'background'>, ink: Edges): void {
  if (ink.left + ink.top + ink.right + ink.bottom === 0) return
  const clip = clipOf(surface)
  const bottom = clip.y + clip.height
  const isViewEdge = {
    top: clip.y <= 0,
    right: clip.x + clip.width >= root.shownWidth - 1e-3,
    bottom: root.heightUpTo(bottom + 1) <= bottom + 1e-3,
    left: clip.x <= 0,
  }
  const sides = (['top', 'right', 'bottom', 'left'] as const).filter((side) => isViewEdge[side] && ink[side] > 0)
  if (sides.length === 0) return
  const padding = sides.map((side) => `"${side}": ${Math.ceil(root.settings.padding[side] + ink[side])}`).join(', ')
  const runsOver = Math.max(ink.left, ink.right) > root.textSettings.painter.size
  const mend = runsOver ? 'Give a larger width, or let the text wrap; or' : 'To hold it,'
  context.warn('ink_clipped', `The picture's edge cuts some ink off. ${mend} give the padding {${padding}}.`)
}

function warnOfText({ root, options, context }: Scene, top: number, bottom: number): void {
  root.forEachParagraph(top - root.overhang, bottom + root.overhang, (paragraph) => {
    warnOfMissingGlyph(paragraph, context)
    if (options.preview === 'source' && hasTerminalEscapes(paragraph.text))
      context.warn('terminal_escapes', 'The text has terminal escapes. Give preview "terminal" to show what they do.')
  })
}

/** `isLegible` is false for a picture that has no glyphs, and for which nothing is laid out. */
export function drawPicture(
  scene: Scene,
  options: ImageOptions,
  surface: Omit<Surface, 'background'>,
  paint: (graphics: Graphics) => void,
  isLegible = true,
): Image {
  const { context, root } = scene
  const { format = 'png', background } = options
  context.endStage('layout')
  const { bytes, contentType, clippedInk } = context.paint.draw(
    { ...surface, background: background ? colorOf(background) : scene.theme.background },
    { format, withText: options.svgText === 'text' },
    (graphics) => {
      paint(graphics)
      context.endStage('paint')
    },
  )
  if (root.presentation.isBlank) context.warn('empty', 'The text is blank, so the picture is too.')
  if (isLegible) {
    const { y, height } = clipOf(surface)
    warnOfText(scene, y, y + height)
    warnOfClippedInk(scene, surface, clippedInk)
  }
  return { bytes, contentType, ...(options.preview !== 'source' && { preview: scene.preview }), ...scene.fitted }
}
