// A thumbnail shows only the top of a text, so only an excerpt is decoded and opened, however large the file is. The
// excerpt grows until its own view shows that whatever was left out lies well outside the picture.
import { markOptions, type ThumbnailOptions } from '../../contract/requests.js'
import { usesOnly } from '../../contract/view-options.js'
import type { PreviewName } from '../../formats/preview.js'
import { MAX_HIGHLIGHT_LINE } from '../../formats/syntax/highlighter.js'
import { mayReverse } from '../../text/bidi.js'
import { splitLines } from '../../text/lines.js'
import type { RootView } from '../../view/root-view.js'
import type { JobContext } from '../context.js'
import type { Image, Source } from '../jobs.js'
import { openLines } from '../scene/open-document.js'
import { Scene } from '../scene/scene.js'
import { previewFor } from '../scene/view-builder.js'
import { headOf } from '../source-text.js'
import { thumbnail } from './thumbnail.js'

/** A line cut to this is still too long to colour, as the whole of it is. */
const FIRST_CUT = 2 * MAX_HIGHLIGHT_LINE
const FIRST_LINES = 64

/** How much is read at first. Markdown may define a link far below its use, and JSON parses only as a whole. */
const FIRST_HEAD: Record<PreviewName, number> = {
  source: 1 << 16,
  terminal: 1 << 16,
  table: 1 << 16,
  markdown: 1 << 20,
  notebook: Infinity,
}

/** Shaping and breaking look ahead, so the last rows before a cut may differ from those of the whole line. */
const UNSURE_ROWS = 2

const needsOnlyTheTop = usesOnly('font', 'measuring', 'content', 'breaking', 'cutting', 'paint')
const MARKS = Object.keys(markOptions) as (keyof typeof markOptions)[]

export function allowsExcerpt(options: ThumbnailOptions): boolean {
  return options.fit === 'width' && needsOnlyTheTop(options) && MARKS.every((name) => options[name] === undefined)
}

interface Excerpt {
  lines: string[]
  /** The lines that were cut short. */
  shortened: Set<number>
  /** Whether any text follows its last line. */
  goesOn: boolean
}

/**
 * Whether the start of a line is ordered as it is in the whole. Its direction is that of its first letter, and a
 * bracket or an isolate takes one from what it holds, however far off.
 */
function keepsItsOrder(start: string, rest: string | undefined, wraps: boolean): boolean {
  if (!mayReverse(start)) return /\p{L}/u.test(start) || (rest !== undefined && !mayReverse(rest))
  const [shown, margin] = [start.slice(0, -FIRST_CUT / 4), start.slice(-FIRST_CUT / 4)]
  const [opened, closed] = [/\p{Ps}/gu, /\p{Pe}/gu].map(
    (bracket, index) => (index ? start : shown).match(bracket)?.length ?? 0,
  )
  return wraps && /\p{L}/u.test(margin) && opened <= closed && !/[\u2066-\u2068]/.test(start)
}

/** `growth` is how many times more than at first it may take. Undefined if more of the text is needed to tell. */
function sourceExcerpt(
  text: string,
  isWhole: boolean,
  growth: number,
  options: ThumbnailOptions,
  maxLines: number,
): Excerpt | undefined {
  // The gutter's width depends on how many lines there are.
  const count = options.lineNumbers ? maxLines + 1 : Math.min(FIRST_LINES * growth, maxLines + 1)
  const lines = splitLines(text, count)
  const last = lines.length - 1
  const endsInLine = !/[\r\n]$/.test(lines[last])
  const excerpt = { lines, shortened: new Set<number>(), goesOn: !isWhole || !endsInLine }
  const cut = FIRST_CUT * growth
  const wraps = options.wrap !== 'none'
  for (const [index, line] of lines.entries()) {
    const isPartial = index === last && endsInLine && !isWhole
    if (line.length <= cut + 2 && !isPartial) continue
    const start = line.slice(0, cut)
    // A right-to-left paragraph that does not wrap shows the far end of a left-to-right text.
    if (
      (wraps || options.direction !== 'rtl') &&
      keepsItsOrder(start, isPartial ? undefined : line.slice(cut), wraps)
    ) {
      lines[index] = start + (index < last ? '\n' : '')
      excerpt.shortened.add(index)
    } else if (isPartial && index === 0) return undefined
    else if (isPartial) lines.pop()
  }
  return excerpt
}

/** Whether every cut lies well below or beside the picture, of which `height` pixels of the view are shown. */
function cutsAreHidden(root: RootView, { shortened, goesOn }: Excerpt, height: number): boolean {
  const { painter, wrap, balances } = root.textSettings
  const reach = height + root.overhang
  const below = reach + root.insets('y') + (UNSURE_ROWS + 1) * 2 * painter.size
  const isCutByRows = root.settings.maxRows !== undefined && root.rowCount === root.settings.maxRows && root.isTruncated
  let areHidden = !goesOn || root.heightUpTo(below + 1) > below || (isCutByRows && wrap !== 'none')
  root.forEachParagraph(0, reach, (view, { paragraph, y }) => {
    const { rows, text } = view
    const last = rows[rows.length - 1]
    const isShortened = root.lines ? shortened.has(paragraph) : goesOn && paragraph === root.paragraphCount - 1
    if (!isShortened || last.end < text.length - FIRST_CUT / 2) return
    if (wrap === 'none') areHidden &&= last.width > 2 * root.shownWidth + reach
    else areHidden &&= rows.length > (balances ? 8 : UNSURE_ROWS) && y + rows[rows.length - UNSURE_ROWS].top > reach
  })
  return areHidden
}

export async function thumbnailOfExcerpt(
  source: Exclude<Source, { stored: unknown }>,
  options: ThumbnailOptions,
  context: JobContext,
): Promise<Image> {
  const { limits } = context
  const { size, lineNumbers, whiteSpace } = options
  let read = headOf(source, context, FIRST_HEAD.source)
  const upTo = (length: number): typeof read =>
    read.isWhole || read.text.length >= length - 1 ? read : (read = headOf(source, context, length))
  const head = (length: number): string => upTo(length).text.slice(0, length)
  const preview = previewFor(options, undefined, head)
  const warningsBefore = context.warnings.length

  for (let growth = 1; ; growth *= 4) {
    const { text, isWhole } = upTo(lineNumbers ? Infinity : FIRST_HEAD[preview] * growth)
    const excerpt: Excerpt | undefined =
      preview === 'source' && whiteSpace !== 'normal'
        ? sourceExcerpt(text, isWhole, growth, options, limits.lines)
        : { lines: splitLines(text, limits.lines + 1), shortened: new Set(), goesOn: !isWhole }
    // Text that is blank so far may not be so further on.
    if (
      !excerpt ||
      (excerpt.goesOn && !excerpt.lines.some((line) => /\S/.test(line)) && excerpt.lines.length <= limits.lines)
    )
      continue
    const scene = await Scene.of(openLines(excerpt.lines, false, limits), options, context, {
      thumbnail: options,
      head,
    })
    const height = ((size.height + 1) * scene.root.shownWidth) / size.width
    const isParsed = scene.preview === preview || isWhole
    if (isParsed && cutsAreHidden(scene.root, excerpt, height)) return thumbnail(scene, options)
    context.warnings.length = warningsBefore
  }
}
