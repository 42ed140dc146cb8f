// The ways in which a request changes the text that is shown. Each is a layer that finds replacements in a shown text,
// and `replaced` keeps the styles and the offset map in step with them.
import type { Range } from '../common/geometry.js'
import { PLAIN, type Spans, type StyledText, type TextStyle } from '../model/spans.js'
import { caseChanges, type TextTransform } from './letter-case.js'
import { matchesByUnit, OffsetMap, ShownTextBuilder, type ShownText } from './shown-text.js'

export interface RewriteRules {
  collapsesSpaces: boolean
  textTransform: TextTransform
  locale: string
}

interface Replacement extends Range {
  text: string
}

/** Stands in the text for a box. */
const OBJECT = '\ufffc'

/** Any white space but a single space between two other characters. */
const COLLAPSIBLE = /[ \t\r\n]{2,}|[\t\r\n]|^ | $/g

export const changesText = ({ collapsesSpaces, textTransform }: RewriteRules, spans: Spans): boolean =>
  collapsesSpaces || textTransform !== 'none' || spans.hasBoxes

/** A text that is shown as it was sent, from the offset 0 on. */
export function asSent({ text, runs }: StyledText): ShownText {
  const whole = { start: 0, end: text.length }
  return { text, runs, map: new OffsetMap(text === '' ? [] : [{ ...whole, source: whole }], 0) }
}

/** The replacements are in order, and apart. Each takes the style of its first character. */
function replaced(content: ShownText, replacements: Replacement[]): ShownText {
  if (replacements.length === 0) return content
  const { text, runs, map } = content
  const builder = new ShownTextBuilder(map.extent.start)
  let run = 0
  const runAt = (column: number): (typeof runs)[number] => {
    while (runs[run].end <= column) run++
    return runs[run]
  }
  const keep = (from: number, to: number): void => {
    for (let start = from, end; start < to; start = end) {
      const { style, end: runEnd } = runAt(start)
      end = Math.min(to, runEnd)
      for (const piece of map.piecesIn({ start, end }))
        builder.replace(piece.source, text.slice(piece.start, piece.end), style)
    }
  }
  let kept = 0
  for (const { start, end, text: shown } of replacements) {
    keep(kept, start)
    const [from, to] = [map.toSource(start, false), map.toSource(end, true)]
    builder.replace({ start: from, end: Math.max(from, to) }, shown, runAt(start).style)
    kept = end
  }
  keep(kept, text.length)
  return builder.build()
}

function boxes({ runs }: ShownText): Replacement[] {
  const found: Replacement[] = []
  for (const [index, { start, end, style }] of runs.entries()) {
    if (!style.box) continue
    if (style.box === runs[index - 1]?.style.box) found[found.length - 1].end = end
    else found.push({ start, end, text: OBJECT })
  }
  return found
}

function collapsedSpaces({ text }: ShownText): Replacement[] {
  return Array.from(text.matchAll(COLLAPSIBLE), ({ 0: spaces, index: start }) => {
    const end = start + spaces.length
    // As in a browser, a line end beside a zero-width space leaves nothing either.
    const isJoined = /[\r\n]/.test(spaces) && (text[start - 1] === '\u200b' || text[end] === '\u200b')
    return { start, end, text: start === 0 || end === text.length || isJoined ? '' : ' ' }
  })
}

export function rewrite(content: ShownText, { collapsesSpaces, textTransform, locale }: RewriteRules): ShownText {
  content = replaced(content, boxes(content))
  if (collapsesSpaces) content = replaced(content, collapsedSpaces(content))
  if (textTransform === 'none') return content
  const { text, resized } = caseChanges(content.text, textTransform, locale)
  return replaced({ ...content, text }, resized)
}

/** The text with `base` under its own styles, and over them the spans of the source that it shows. */
export function restyled(content: ShownText, base: TextStyle, spans: Spans): ShownText {
  if (content.text === '' || (base === PLAIN && spans.isEmpty)) return content
  const runs = content.runs.flatMap((run) => {
    const own = base === PLAIN ? run.style : { ...base, ...run.style }
    if (spans.isEmpty) return { ...run, style: own }
    return [...content.map.piecesIn(run)].flatMap((piece) => {
      const { start, end } = piece.source
      const over = matchesByUnit(piece)
        ? spans.runsIn(start, end)
        : [{ start: 0, end: piece.end - piece.start, style: start < end ? spans.styleAt(start) : PLAIN }]
      return over.map((part) => ({
        start: piece.start + part.start,
        end: piece.start + part.end,
        style: part.style === PLAIN ? own : own === PLAIN ? part.style : { ...own, ...part.style },
      }))
    })
  })
  return { ...content, runs }
}
