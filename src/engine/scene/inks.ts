// The colours in which a scene is shown, for pictures and for styled runs.
import { fade } from '../../common/color.js'
import { colorOf } from '../../common/css-color.js'
import { mergeRanges } from '../../common/geometry.js'
import type { ImageOptions } from '../../contract/requests.js'
import { MAX_HIGHLIGHT_LINE, type Highlighter } from '../../formats/syntax/highlighter.js'
import { comparePositions, type ShownRange } from '../../presentation/presentation.js'
import type { Inks, Palette, Tokens } from '../../view/painting.js'
import type { Scene } from './scene.js'

type Colors = Pick<ImageOptions, 'color' | 'background' | 'selectionColor' | 'selectedTextColor' | 'selections'>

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

function selectionsOf({ locations, root }: Scene, { selections = [] }: Colors): ShownRange[] {
  const ranges = selections.map((range, index) => locations.range(range, `selections.${index}`))
  const shown = mergeRanges(ranges.filter(({ start, end }) => start < end)).flatMap((range) =>
    root.presentation.rangesOf(range),
  )
  const apart: ShownRange[] = []
  for (const range of shown.sort((a, b) => comparePositions(a.start, b.start))) {
    const last = apart.at(-1)
    if (!last || comparePositions(range.start, last.end) >= 0) apart.push(range)
    else if (comparePositions(range.end, last.end) > 0) last.end = range.end
  }
  return apart
}

/** The tokens of the lines that a paragraph shows, in its own columns. */
function tokensOf({ root, context }: Scene, highlighter: Highlighter, paragraph: number): Tokens | undefined {
  const ofLine = (line: number): Tokens | undefined => {
    const tokens = highlighter.tokensOf(line)
    if (!tokens)
      context.warn(
        'highlight_skipped',
        `Line ${line} is longer than ${MAX_HIGHLIGHT_LINE} characters, or too intricate, so it is left plain.`,
      )
    return tokens
  }
  const { document, presentation } = root
  if (presentation.isVerbatim) return ofLine(paragraph)
  const source = presentation.sourceOf(paragraph)
  const shown: number[] = []
  for (let line = document.lineAt(source.start), last = document.lineAt(source.end); line <= last; line++) {
    const [start, tokens] = [document.lineStart(line), ofLine(line) ?? [0, 0, 0]]
    for (let at = 0; at < tokens.length; at += 3)
      shown.push(source.columnAt(start + tokens[at]), tokens[at + 1], tokens[at + 2])
  }
  return Uint32Array.from(shown)
}

export async function inksOf(scene: Scene, colors: Colors = {}): Promise<Inks> {
  const highlighter = await scene.highlighter()
  let last: { paragraph: number; changes: number; tokens: Tokens | undefined } | undefined
  return {
    palette: paletteOf(scene, colors),
    selections: selectionsOf(scene, colors),
    tokensOf:
      highlighter &&
      ((paragraph) => {
        const { changes } = scene.open
        if (last?.paragraph !== paragraph || last.changes !== changes)
          last = { paragraph, changes, tokens: tokensOf(scene, highlighter, paragraph) }
        return last.tokens
      }),
  }
}
