import { cssOf } from '../../../common/color.js'
import type { StyledRun, TextStyle } from '../../../model/spans.js'
import type { BoxBlock, ParagraphBlock } from '../../../presentation/blocks.js'
import { ShownTextBuilder, type ShownText } from '../../../presentation/shown-text.js'
import { splitLines, withoutLineEnd } from '../../../text/lines.js'
import type { FormatInput } from '../../format.js'
import { MAX_HIGHLIGHT_LINE } from '../../syntax/highlighter.js'
import { BOLD, ITALIC, type LineState, type Tokenizer } from '../../syntax/tokenizer.js'
import { partOf, type Text } from '../elements.js'
import type { Look } from './look.js'

/** Code past either of these stays plain: a grammar is slow to load, and all is coloured before anything is shown. */
const MAX_LANGUAGES = 16
const MAX_COLORED_UNITS = 500_000

/** Colours the code of one file, once its blocks are made and it is known which grammars they need. */
export class CodeBlocks {
  private readonly waiting: { language: string; lines: ParagraphBlock[] }[] = []
  private readonly styles = new Map<number, TextStyle>()

  constructor(private readonly look: Look) {}

  /** A panel with a paragraph for each line. `start` is where the first line stands if it is empty. */
  panel(start: number, texts: Text[], language: string | undefined, padding: number): BoxBlock {
    const lines = linesOf(start, texts, this.look.code.style).map((content) => this.line(content))
    if (language) this.waiting.push({ language: language.toLowerCase(), lines })
    return {
      kind: 'box',
      children: lines,
      padding: { top: padding, right: padding, bottom: padding, left: padding },
      background: this.look.panel,
      radius: this.look.em(0.375),
    }
  }

  private line(content: ShownText): ParagraphBlock {
    const { style, lineHeight } = this.look.code
    return { kind: 'paragraph', content, style, lineHeight, align: 'left', direction: 'ltr' }
  }

  async color(tokenizerFor: FormatInput['tokenizerFor']): Promise<void> {
    const tokenizers = new Map<string, Tokenizer | undefined>()
    let units = 0
    for (const { language, lines } of this.waiting) {
      if (!tokenizers.has(language) && tokenizers.size < MAX_LANGUAGES)
        tokenizers.set(language, await tokenizerFor(language))
      const tokenizer = tokenizers.get(language)
      if (!tokenizer) continue
      let state: LineState = undefined
      for (const { content } of lines) {
        if (content.text.length > MAX_HIGHLIGHT_LINE) continue
        units += content.text.length + 1
        if (units > MAX_COLORED_UNITS) return
        const line = tokenizer.tokenize(content.text, state)
        if (content.text !== '') content.runs = this.runsOf(line.tokens, content.text.length)
        state = line.state
      }
    }
  }

  private runsOf(tokens: Uint32Array, length: number): StyledRun[] {
    const runs: StyledRun[] = []
    for (let at = 0; at < tokens.length && tokens[at] < length; at += 3) {
      const style = this.styleOf(tokens[at + 1], tokens[at + 2] & (BOLD | ITALIC))
      const last = runs.at(-1)
      if (last?.style === style) continue
      if (last) last.end = tokens[at]
      runs.push({ start: tokens[at], end: length, style })
    }
    return runs
  }

  private styleOf(color: number, fontStyle: number): TextStyle {
    const key = color * 4 + fontStyle
    let style = this.styles.get(key)
    if (!style) {
      style = { ...this.look.code.style }
      if (color !== 0) style.color = cssOf(color)
      if (fontStyle & BOLD) style.bold = true
      if (fontStyle & ITALIC) style.italic = true
      this.styles.set(key, style)
    }
    return style
  }
}

function linesOf(origin: number, texts: Text[], style: TextStyle): ShownText[] {
  const lines = [new ShownTextBuilder(origin)]
  for (const source of texts) {
    let at = 0
    for (const line of splitLines(source.text)) {
      if (at > 0) lines.push(new ShownTextBuilder(partOf(source, at, at).end))
      const part = partOf(source, at, at + withoutLineEnd(line).length)
      lines[lines.length - 1].replace(part, part.text, style)
      at += line.length
    }
  }
  return lines.map((line) => line.build())
}

/** HTML shows no row for a line end just after `<pre>` or just before `</pre>`. */
export function withoutOuterLineEnds(texts: Text[]): Text[] {
  return texts.map((source, index) => {
    const { start, end, text } = source
    if (start === end) return source
    const lead = (index === 0 && /^(\r\n?|\n)/.exec(text)?.[0].length) || 0
    const trail = (index === texts.length - 1 && /(\r\n?|\n)[ \t]*$/.exec(text.slice(lead))?.[0].length) || 0
    return partOf(source, lead, text.length - trail)
  })
}
