import type { Block } from '../../presentation/blocks.js'
import { FormatError, type Format, type FormatInput } from '../format.js'
import { ElementTree } from './elements.js'
import { CodeBlocks } from './render/code.js'
import { lookOf, type Look } from './render/look.js'
import { Renderer } from './render/renderer.js'
import { readDocument, readHeading } from './syntax/document.js'
import { HtmlReader } from './syntax/html.js'
import type { Emoji } from './syntax/inline-parser.js'

/** The most units of Markdown and HTML that are read for one file, which bounds the memory of its elements. */
export const MAX_MARKUP_UNITS = 4_000_000

/** Rows of code are lower than the request's, so more of them fit. */
const ROW_SURPLUS = 1.25
const SHORTCODE = /(?<![\w:]):(?:[a-z][\w+-]{0,63}|[+-]1|\d{3,4}):/

export interface Rendered {
  blocks: Block[]
  /** The least number of rows that they take. */
  rows: number
}

/** Renders the Markdown and HTML of one file, which may come in many pieces. `finish` colours their code. */
export class MarkdownPage {
  readonly look: Look
  readonly code: CodeBlocks
  readonly rowsWanted: number
  private unitsLeft = MAX_MARKUP_UNITS

  constructor(private readonly input: FormatInput) {
    this.look = lookOf(input.theme, input.fontSize)
    this.code = new CodeBlocks(this.look)
    this.rowsWanted = Math.ceil(input.rowsWanted * ROW_SURPLUS)
  }

  /** Reads a longer and longer start of the text, until that fills the rows. */
  async markdown(text: string, rowsWanted: number): Promise<Rendered> {
    for (let lines = 3 * rowsWanted + 10; ; lines *= 4) {
      const length = lengthOfLines(text, lines)
      this.checkLength(length)
      const emoji: Emoji = SHORTCODE.test(text.slice(0, length)) ? (await import('gemoji')).nameToEmoji : {}
      const tree = readDocument(text, length, rowsWanted, emoji)
      if (length === text.length || tree.rows >= rowsWanted) return this.render(tree, length)
    }
  }

  heading(level: number, text: string): Rendered {
    this.checkLength(text.length)
    return this.render(readHeading(level, text), text.length)
  }

  /** In a font of its own size. */
  html(text: string, fontSize: number): Rendered {
    this.checkLength(text.length)
    const tree = new ElementTree()
    new HtmlReader(tree).block(0, text)
    return this.render(tree, text.length, fontSize)
  }

  finish(): Promise<void> {
    return this.code.color(this.input.tokenizerFor)
  }

  private checkLength(length: number): void {
    if (length > this.unitsLeft) throw new FormatError(`It has more than ${MAX_MARKUP_UNITS} characters of Markdown.`)
  }

  private render({ root, rows }: ElementTree, length: number, fontSize?: number): Rendered {
    this.unitsLeft -= length
    const look = fontSize ? lookOf(this.input.theme, fontSize) : this.look
    const type = fontSize ? { style: { size: fontSize }, lineHeight: look.em(1.5) } : undefined
    return { blocks: new Renderer(look, this.code).render(root, type), rows }
  }
}

function lengthOfLines(text: string, lines: number): number {
  if (lines >= text.length) return text.length
  let length = 0
  for (let line = 0; line < lines; line++) {
    length = text.indexOf('\n', length) + 1
    if (length === 0) return text.length
  }
  return length
}

export const markdownFormat: Format = async (input) => {
  const page = new MarkdownPage(input)
  const { blocks } = await page.markdown(input.text, page.rowsWanted)
  await page.finish()
  return blocks
}
