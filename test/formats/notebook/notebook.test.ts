import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FormatError } from '../../../src/formats/format.js'
import { Json } from '../../../src/formats/notebook/json.js'
import { notebookFormat } from '../../../src/formats/notebook/notebook.js'
import { joined, runs } from '../../support/property.js'
import { blocksOf, linesOf, piecesOf, runsOf } from '../markdown/blocks.js'

const notebook = (cells: object[], metadata = {}) => JSON.stringify({ cells, metadata, nbformat: 4 }, null, 1)
const markdown = (source: string | string[]) => ({ cell_type: 'markdown', source })
const code = (source: string | string[], outputs: object[] = [], execution_count: number | null = 1) => ({
  cell_type: 'code',
  execution_count,
  outputs,
  source,
})
const stream = (text: string | string[], name = 'stdout') => ({ output_type: 'stream', name, text })
const display = (data: object) => ({ output_type: 'display_data', data })
const blocks = (text: string, rowsWanted = Infinity) => blocksOf(notebookFormat, text, { rowsWanted })
const lines = async (text: string, rowsWanted?: number) => linesOf(await blocks(text, rowsWanted))

/** The start of a PNG of 432 by 288 pixels. */
const PNG = 'iVBORw0KGgoAAAANSUhEUgAAAbAAAAEgCAYAAADVKCZp'

test('shows cells with their prompts', async () => {
  const result = { output_type: 'execute_result', execution_count: 7, data: { 'text/plain': ['3'] } }
  const cells = [markdown(['# A\n', '- *b*']), code(['x = 1\n', 'x + 2'], [result], 7), code([], [], null)]
  expect(await lines(notebook([...cells, { cell_type: 'raw', source: '# c' }]))).toEqual([
    ...['A', '• b', 'In [7]: x = 1', 'x + 2', 'Out[7]: 3', 'In [ ]: ', '# c'],
  ])
})

test.each([
  ['a progress bar over several writes', [stream('10%'), stream(['\r100%\n']), stream('a\n', 'stderr')], ['100%', 'a']],
  ['a traceback', [{ output_type: 'error', traceback: ['\x1b[31mA\x1b[0m', 'b\nc'] }], ['A', 'b', 'c']],
  ['a picture', [display({ 'image/png': PNG, 'text/plain': 'a' })], ['image/png, 432 × 288']],
  ['a data frame', [display({ 'text/html': '<table class="dataframe"><tr><th>a<td>1', 'text/plain': 'b' })], ['a|1']],
  ['text before other HTML', [display({ 'text/html': '<b>a</b>', 'text/plain': 'b' })], ['b']],
  ['HTML before a stand-in', [display({ 'text/html': '<b>a</b>', 'text/plain': ['<x.HTML object>'] })], ['a']],
  ['a script', [display({ 'text/html': '<script>a()</script>' })], ['text/html']],
  ['Markdown', [display({ 'text/markdown': '**a**', 'text/plain': 'b' })], ['a']],
  ['an unknown type', [display({ 'application/geo+json': { a: 1 } })], ['application/geo+json']],
])('an output: %s', async (_, outputs, want) =>
  expect((await lines(notebook([code('', outputs)]))).slice(1)).toEqual(want),
)

test("colours code by the kernel's language, and output by its escapes", async () => {
  const cells = [code('fn', [stream('\x1b[38;2;1;2;3m"language_info": {"name": "c"}')])]
  const colors = async (metadata: object) =>
    runsOf(await blocks(notebook(cells, metadata), 5)).map(({ color }) => color)
  expect(await colors({ language_info: { name: 'rust' } })).toEqual(['#d73a49', '#010203'])
  expect(await colors({ kernelspec: { language: 'rust' } })).toEqual(['#d73a49', '#010203'])
  expect(await colors({})).toEqual([undefined, '#010203'])
})

test('reads version 3', async () => {
  const outputs = [
    { output_type: 'pyout', prompt_number: 2, text: ['c'] },
    { output_type: 'display_data', png: PNG },
  ]
  const cells = [
    { cell_type: 'heading', level: 2, source: ['*a*'] },
    { cell_type: 'code', input: ['b'], prompt_number: 2, outputs },
  ]
  const page = await blocks(JSON.stringify({ nbformat: 3, worksheets: [{ cells }] }))
  expect(linesOf(page)).toEqual(['a', 'In [2]: b', 'Out[2]: c', 'image/png, 432 × 288'])
  expect(runsOf(page)[0]).toMatchObject({ size: 24, italic: true })
})

test('every shown character stands at its offset in the JSON, through escapes and lists', async () => {
  const source = fc.array(joined(['a', 'bc', ' ', '\n', '"', '\\', '/', '*', '# ', 'é', '😀', '\t'], 8), {
    maxLength: 4,
  })
  const cell = fc.oneof(
    source.map(markdown),
    fc.tuple(source, source).map(([input, text]) => ({
      source: input,
      ...code(input, [stream(text.map((line) => line.replaceAll('\t', '')))]),
    })),
  )
  await fc.assert(
    fc.asyncProperty(fc.array(cell, { maxLength: 4 }), fc.boolean(), async (cells, isAscii) => {
      const escaped = (unit: string) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`
      const text = isAscii ? notebook(cells).replace(/[^\0-~]/g, escaped) : notebook(cells)
      for (const { shown, sent } of piecesOf(await blocks(text), text))
        expect(shown.replace(/\s/g, ' ')).toBe(JSON.parse(`"${sent}"`).replace(/\s/g, ' '))
    }),
    runs(300),
  )
})

test('with few rows wanted, it stops at the cell that fills them, and within a long one', async () => {
  const long = 'a\n\n'.repeat(5000)
  for (const cell of [markdown(long), code(long), code('', [stream(long)])]) {
    const shown = await lines(notebook([cell, markdown(5 as any)]), 8)
    expect(shown.length).toBeLessThan(15)
    expect(shown.slice(0, 8)).toEqual((await lines(notebook([cell]))).slice(0, 8))
  }
})

describe('a file that is no notebook', () => {
  test.each([
    ['{', /a key was expected where the text ends/],
    ['{"cells": [\n{"source": "a"} {}]}', /a comma or ] was expected at line 2, column 17/],
    [notebook([markdown('a\n\n'.repeat(99))]).slice(0, -30), /where the text ends/],
    ['{"a": 1}', /no "cells"/],
    ['[]', /an object was expected/],
    ['{"cells": [{"cell_type": "markdown", "source": [1]}]}', /A string was expected/],
    [`{"a": ${'['.repeat(100_000)}}`, /nested more than 256 deep/],
  ])('names the cause (%#)', async (text, cause) => {
    for (const rows of [5, Infinity]) {
      await expect(blocks(text, rows)).rejects.toThrow(cause)
      await expect(blocks(text, rows)).rejects.toThrow(FormatError)
    }
  })

  test('the reader takes what JSON.parse takes, and no other structure', () => {
    const pieces = ['{', '}', '[', ']', ',', ':', '"a"', '"\\\\"', '"\\""', '"b":', ' true ', ' -1.5 ']
    const passes = (read: () => unknown) => {
      try {
        read()
        return true
      } catch {
        return false
      }
    }
    fc.assert(
      fc.property(fc.oneof(fc.json(), joined(pieces, 5)), (text) => {
        const json = new Json(text)
        expect(passes(() => json.expectEndAfter(json.root))).toBe(passes(() => JSON.parse(text)))
      }),
      runs(2000),
    )
  })
})
