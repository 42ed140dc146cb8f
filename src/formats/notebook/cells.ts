import type { Block, BoxBlock, Insets } from '../../presentation/blocks.js'
import { ShownTextBuilder, type ShownText } from '../../presentation/shown-text.js'
import type { FormatInput } from '../format.js'
import { MarkdownPage, type Rendered } from '../markdown/markdown.js'
import { hang } from '../markdown/render/column.js'
import { terminalParagraphs } from '../terminal/terminal.js'
import type { Fields, Json } from './json.js'
import { outputsOf, type Output } from './outputs.js'
import { remap } from './remap.js'

/** In font sizes. The gutter holds a prompt of nine characters, such as `Out[123]:`. */
const PROMPT_SIZE = 0.75
const GUTTER = 4.5
const PROMPT_GAP = 0.4
const PADDING = 0.5
const MAX_PROMPT = 9

/** A terminal's cursor may go back this far, so later lines can change those that are seen. */
const TERMINAL_LOOKAHEAD = 200
const ERROR_BACKGROUND = '#f851491f'

interface Prompt {
  text: string
  color: string
}

const inset = (length: number): Insets => ({ top: length, right: length, bottom: length, left: length })

/** Adds cells to a page that looks like Jupyter's, until it has the rows that are wanted. */
export class CellWriter {
  readonly blocks: Block[] = []
  private readonly page: MarkdownPage
  private rowsLeft: number

  constructor(
    private readonly json: Json,
    private readonly input: FormatInput,
    private readonly language: () => string,
  ) {
    this.page = new MarkdownPage(input)
    this.rowsLeft = this.page.rowsWanted
  }

  get isFull(): boolean {
    return this.rowsLeft <= 0
  }

  async write(cell: Fields): Promise<void> {
    const { json, page } = this
    const type = json.string(cell.get('cell_type'))
    const source = cell.get('source') ?? cell.get('input')
    if (type === 'code') return this.codeCell(cell, source)
    if (source === undefined) return
    if (type === 'markdown' || type === 'heading') {
      const level = type === 'heading' ? Math.min(6, Math.max(1, json.integer(cell.get('level')) ?? 1)) : 0
      const decoded = json.joined([source])
      const rendered = level ? page.heading(level, decoded.text) : await page.markdown(decoded.text, this.rowsLeft)
      this.add({ kind: 'box', children: this.placed(rendered, decoded) }, 1)
    } else this.add(this.code(source, undefined), 1)
  }

  finish(): Promise<void> {
    return this.page.finish()
  }

  private async codeCell(cell: Fields, source: number | undefined): Promise<void> {
    const { json } = this
    const { accents } = this.page.look
    const count = json.integer(cell.get('execution_count') ?? cell.get('prompt_number'))
    if (source !== undefined)
      this.addBeside(promptOf('In ', count, accents.note), this.code(source, this.language()), 1)
    if (this.isFull) return
    for (const output of outputsOf(json, cell.get('outputs'))) {
      const prompt = output.count === undefined ? undefined : promptOf('Out', output.count, accents.caution)
      this.addBeside(prompt, await this.output(output), 0.25)
      if (this.isFull) break
    }
  }

  /** A first line such as `%%bash` gives the cell another language. */
  private code(source: number, language: string | undefined): BoxBlock {
    const { code, look } = this.page
    const decoded = this.json.joined([source], this.rowsLeft)
    const { text } = decoded
    const magic = /^%%(bash|sh|html|javascript|js|sql|ruby|perl|latex|markdown|svg|R)\b/.exec(text)?.[1]
    const panel = code.panel(
      0,
      [{ start: 0, end: text.length, text }],
      language && (magic ?? language),
      look.em(PADDING),
    )
    this.placed({ blocks: panel.children, rows: panel.children.length }, decoded)
    return panel
  }

  private async output(output: Output): Promise<BoxBlock> {
    if (output.kind === 'other') return this.labelled(output.label, output.start)
    const { json, page } = this
    const { look } = page
    const padding = inset(look.em(PADDING))
    if (output.kind === 'markdown' || output.kind === 'html') {
      const decoded = json.joined(output.values)
      const rendered =
        output.kind === 'html'
          ? page.html(decoded.text, look.fontSize * 0.8)
          : await page.markdown(decoded.text, this.rowsLeft)
      if (rendered.rows === 0 && output.label) return this.labelled(output.label, output.values[0])
      return { kind: 'box', children: this.placed(rendered, decoded), padding: { top: padding.top } }
    }
    const separator = output.kind === 'traceback' ? '\n' : ''
    const decoded = json.joined(output.values, this.rowsLeft + TERMINAL_LOOKAHEAD, separator)
    const lines = terminalParagraphs({ ...this.input, text: decoded.text, rowsWanted: this.rowsLeft })
    const blocks = lines.map((line) => ({ ...line, ...look.code }))
    const children = this.placed({ blocks, rows: blocks.length }, decoded)
    const panel = output.kind !== 'text' && { background: ERROR_BACKGROUND, radius: look.em(0.375) }
    return { kind: 'box', children, padding: panel ? padding : { ...padding, bottom: 0 }, ...panel }
  }

  /** Stands for an output that is not text. */
  private labelled(label: string, start: number): BoxBlock {
    const { look } = this.page
    const style = { size: look.code.style.size, color: look.muted }
    const content = new ShownTextBuilder(start).replace({ start, end: start }, label, style).build()
    const room = look.em(label.startsWith('image/') ? 2 : PADDING)
    this.rowsLeft--
    return {
      kind: 'box',
      children: [{ kind: 'paragraph', content, style, align: 'center', direction: 'ltr' }],
      margin: { top: look.em(0.25) },
      border: { ...inset(1), color: look.rule },
      padding: { ...inset(look.em(PADDING)), top: room, bottom: room },
    }
  }

  private placed({ blocks, rows }: Rendered, decoded: ShownText): Block[] {
    remap(blocks, decoded.map)
    this.rowsLeft -= rows
    return blocks
  }

  private addBeside(prompt: Prompt | undefined, box: BoxBlock, gap: number): void {
    const { look } = this.page
    if (prompt) {
      const style = { family: 'monospace', size: look.fontSize * PROMPT_SIZE, color: prompt.color }
      hang([{ text: prompt.text, style, distance: look.em(PROMPT_GAP) }], box, 0)
    }
    this.add({ ...box, margin: { ...box.margin, left: look.em(GUTTER) } }, gap)
  }

  private add(box: BoxBlock, gap: number): void {
    if (box.children.length === 0) return
    const top = (box.margin?.top ?? 0) + (this.blocks.length > 0 ? this.page.look.em(gap) : 0)
    this.blocks.push({ ...box, margin: { ...box.margin, top } })
  }
}

function promptOf(word: string, count: number | undefined, color: string): Prompt {
  const number = `[${count ?? ' '}]:`
  return { text: word.length + number.length > MAX_PROMPT ? number : word + number, color }
}
