// Runs a format as the engine does, and reads its blocks back.
import { expect } from 'vitest'
import { LIMITS, type Limits } from '../../../src/common/limits.js'
import type { Format, FormatInput } from '../../../src/formats/format.js'
import { SyntaxContext } from '../../../src/formats/syntax/syntax-context.js'
import type { TextStyle } from '../../../src/model/spans.js'
import type { Block, ParagraphBlock } from '../../../src/presentation/blocks.js'

const syntax = new SyntaxContext()
const limits = Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, limit.default])) as Limits

export async function blocksOf(format: Format, text: string, more: Partial<FormatInput> = {}): Promise<Block[]> {
  const theme = await syntax.theme('github-light')
  const tokenizerFor = (name: string) => syntax.tokenizerNamed(name, theme.id)
  return format({ text, theme, fontSize: 16, rowsWanted: Infinity, limits, tokenizerFor, ...more })
}

export function paragraphsOf(blocks: Block[]): ParagraphBlock[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'paragraph') return [block]
    return paragraphsOf(block.kind === 'box' ? block.children : block.rows.flatMap(({ cells }) => cells))
  })
}

/** Each paragraph's text after its markers. A table's row is one line, with a bar between its cells. */
export function linesOf(blocks: Block[]): string[] {
  return blocks.flatMap((block) => {
    if (block.kind === 'box') return linesOf(block.children)
    if (block.kind === 'table')
      return block.rows.map(({ cells }) => cells.map((cell) => linesOf([cell]).join('/')).join('|'))
    return [...(block.markers ?? []).map(({ text }) => text), block.content.text].join(' ')
  })
}

export function runsOf(blocks: Block[]): (TextStyle & { text: string })[] {
  return paragraphsOf(blocks).flatMap(({ content, style }) =>
    content.runs.map((run) => ({ ...style, ...run.style, text: content.text.slice(run.start, run.end) })),
  )
}

/** Checks what views rely on, and gives each shown stretch with the source that it stands for. */
export function piecesOf(blocks: Block[], source: string): { shown: string; sent: string }[] {
  let offset = 0
  return paragraphsOf(blocks).flatMap(({ content: { text, runs, map } }) => {
    expect(text).not.toMatch(/[\r\n]/)
    for (const parts of [runs, map.pieces])
      expect([0, ...parts.map(({ end }) => end)]).toEqual([...parts.map(({ start }) => start), text.length])
    expect(map.extent.end).toBeLessThanOrEqual(source.length)
    return map.pieces.map(({ start, end, source: range }) => {
      expect(range.start).toBeGreaterThanOrEqual(offset)
      offset = range.start
      return { shown: text.slice(start, end), sent: source.slice(range.start, range.end) }
    })
  })
}
