import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FormatError, type FormatInput } from '../../../src/formats/format.js'
import { tableFormat } from '../../../src/formats/table/table.js'
import type { Block, ParagraphBlock } from '../../../src/presentation/blocks.js'
import { joined, LINE_ENDS, runs } from '../../support/property.js'
import { inputOf, limits, piecesOf } from '../shown.js'

const paragraphsOf = (block: Block): ParagraphBlock[] =>
  block.kind === 'paragraph'
    ? [block]
    : (block.kind === 'box' ? block.children : block.rows.flatMap((row) => row.cells)).flatMap(paragraphsOf)
const textsOf = (block: Block) => paragraphsOf(block).map(({ content }) => content.text)

function read(text: string, more?: Partial<FormatInput>) {
  const blocks = tableFormat(inputOf(text, more)) as Block[]
  const rows = blocks.flatMap((block) => (block.kind === 'table' ? block.rows : []))
  return {
    rows,
    paragraphs: blocks.flatMap(paragraphsOf),
    titles: blocks.filter(({ kind }) => kind !== 'table').flatMap(textsOf),
    cells: rows.map((row) => row.cells.map((cell) => textsOf(cell).join('\n'))),
  }
}

const VALUES = [
  'Ada',
  'Lyon, France',
  '1,5',
  '12.75',
  'a "b" c',
  '"',
  'x; y',
  'a|b',
  '東京',
  '🚀',
  'two\nlines',
  '-3',
  '丬',
]
const saved = (rowCounts: { minLength: number; maxLength: number }) =>
  fc
    .record({
      delimiter: fc.constantFrom(',', ';', '\t', '|'),
      end: fc.constantFrom(...LINE_ENDS),
      quotesAll: fc.boolean(),
      width: fc.integer({ min: 2, max: 5 }),
      lastEnds: fc.nat(2),
      rows: fc.array(fc.array(fc.constantFrom(...VALUES), { minLength: 5, maxLength: 5 }), rowCounts),
    })
    .map(({ delimiter, end, quotesAll, width, lastEnds, rows }) => {
      const cells = [['name', 'place', 'sum', 'note', 'code'], ...rows].map((row) => row.slice(0, width))
      const quoted = (cell: string) =>
        quotesAll || cell.includes(delimiter) || /["\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell
      return { cells, text: cells.map((row) => row.map(quoted).join(delimiter)).join(end) + end.repeat(lastEnds) }
    })
const [SHORT, LONG] = [saved({ minLength: 1, maxLength: 6 }), saved({ minLength: 150, maxLength: 300 })]

test('a table reads as it was saved, in any dialect', () => {
  const check = ({ text, cells }: { text: string; cells: string[][] }) => void expect(read(text).cells).toEqual(cells)
  fc.assert(fc.property(SHORT, check), runs(500))
  fc.assert(fc.property(LONG, check), runs(20))
})

test('the head of a file, cut anywhere, has the rows above the cut', () => {
  const property = fc.property(LONG, fc.integer({ min: 700, max: 5000 }), ({ text, cells }, length) => {
    const whole = read(text.slice(0, length)).cells.slice(0, -2)
    expect(whole.length).toBeGreaterThan(5)
    expect(whole).toEqual(cells.slice(0, whole.length))
  })
  fc.assert(property, runs(40))
})

test('any text is shown from its own offsets, in order, and loses no letter', () => {
  const pieces = [
    'a',
    'é',
    '1',
    ',',
    ',',
    ';',
    '"',
    '"',
    '""',
    '\\"',
    ' ',
    '\t',
    '#',
    '\0',
    'b'.repeat(700),
    ...LINE_ENDS,
  ]
  const property = fc.property(joined(pieces), (text) => {
    const { paragraphs } = read(text)
    const all = paragraphs.flatMap(({ content }) => piecesOf(text, content))
    for (const [seen, source] of all)
      expect(seen).toBe(
        { '': ' ', '""': seen === '""' ? seen : '"', '\\"': seen === '"' ? seen : source }[source] ?? source,
      )
    const letters = (some: string) => some.replace(/[^abé1]/g, '')
    expect(letters(all.map(([seen]) => seen).join(''))).toBe(letters(text))
    expect(all.filter(([seen]) => /[\r\n]/.test(seen))).toEqual([])
  })
  fc.assert(property, runs(1000))
})

describe('files as people save them', () => {
  const cells = [
    ['name', 'place', 'sum'],
    ['Ada', 'Lyon', '1'],
    ['Bo', 'Oslo', '2'],
  ]
  const body = 'name,place,sum\nAda,Lyon,1\nBo,Oslo,2\n'
  test.each([
    ['a sep= line', `sep=:\r\n${body.replaceAll(',', ':')}`, []],
    ['a byte-order mark', `\ufeff${body}`, []],
    ['spaces around cells', 'name , place, sum\nAda, "Lyon" , 1\n Bo,Oslo ,2', []],
    ['empty rows', `\n,,\n${body.replace('\n', '\n\n  \n,,\n')},,\n"",""\n`, []],
    ['a delimiter at each end of line', body.replaceAll('\n', ',\n'), []],
    ['a title and Windows line ends', `Sales\n${body}`.replaceAll('\n', '\r\n'), ['Sales']],
    ['a title', `Sales\n${body}`, ['Sales']],
    ['a padded title', `Sales,,\nin euros,,\n,,\n${body}`, ['Sales', 'in euros']],
    ['a title with a comma', `Sales, 2024\n\n${body}`, ['Sales, 2024']],
    ['a title with another delimiter', `Sales, north, 2024\n${body.replaceAll(',', ';')}`, ['Sales, north, 2024']],
    ['notes', `"Source","Bank",\n\n"Updated","May",\n\n${body}`, ['Source Bank', 'Updated May']],
    ['comments', `# a, b, c\n#\n# d\n\n${body}`, ['a, b, c', 'd']],
  ])('%s', (_, text, titles) => expect(read(text)).toMatchObject({ cells, titles }))

  test.each([
    ['ragged rows', 'a,b,c\n1\n1,2,3,4\n1,,3', [['a', 'b', 'c'], ['1'], ['1', '2', '3', '4'], ['1', '', '3']]],
    [
      'a short header',
      'a,b\n1,2,3,4\n5,6,7,8',
      [
        ['a', 'b'],
        ['1', '2', '3', '4'],
        ['5', '6', '7', '8'],
      ],
    ],
    [
      'an unnamed index',
      ',a\n0,x',
      [
        ['', 'a'],
        ['0', 'x'],
      ],
    ],
    ['one column', 'name\nAda\nLee; Bo\nCy\nDi', [['name'], ['Ada'], ['Lee; Bo'], ['Cy'], ['Di']]],
    [
      'decimal commas',
      '1,5;2,5\n3,5;4,5',
      [
        ['1,5', '2,5'],
        ['3,5', '4,5'],
      ],
    ],
    [
      'quotes that quote nothing',
      'a\tb\n5" disk\t"Hi" there',
      [
        ['a', 'b'],
        ['5" disk', '"Hi" there'],
      ],
    ],
    [
      'a quote that never closes',
      'a,b\n"x,y","open\n1,2',
      [
        ['a', 'b'],
        ['x,y', '"open'],
        ['1', '2'],
      ],
    ],
    [
      'backslashes',
      'a,b\n"say \\"hi\\", ok",2',
      [
        ['a', 'b'],
        ['say "hi", ok', '2'],
      ],
    ],
    [
      'a path that ends in a backslash',
      'a,b\n"C:\\",2',
      [
        ['a', 'b'],
        ['C:\\', '2'],
      ],
    ],
    ['nothing', ' \n', []],
  ])('%s', (_, text, want) => expect(read(text)).toMatchObject({ cells: want, titles: [] }))
})

test.each([';', ' ', '§', '::'])('the delimiter %j overrides the one detected', (delimiter) => {
  expect(read(`a,b${delimiter}c\n1,2${delimiter}3`, { delimiter }).cells).toEqual([
    ['a,b', 'c'],
    ['1,2', '3'],
  ])
})

test.each(['', '"', '\n'])('%j is no delimiter', (delimiter) => {
  expect(() => read('a,b', { delimiter })).toThrow(FormatError)
})

describe('looks', () => {
  const alignOf = (value: string) => read(`a\tb\nx\t${value}\ny\tNA`).paragraphs.map(({ align }) => align)
  test.each(['7', '-1.5', '1,234.50', '1.234,5', '1 234', '$5', '5 €', '(12)', '3e-9', '45%', '.5'])(
    '%s aligns its column right',
    (value) => expect(alignOf(value)).toEqual([undefined, 'right', undefined, 'right', undefined, 'right']),
  )
  test.each(['2024-01-02', '1.2.3', '12:30', 'A1', ''])('%j does not', (value) =>
    expect(alignOf(value)).not.toContain('right'),
  )

  test.each([
    ['name,sum\nAda,1', true],
    ['name,place\nAda,Lyon', true],
    ['land,2019,2020\nPeru,1,2', true],
    ['Bo,2.5\nAda,1', false],
  ])('whether %j has a bold header', (text, has) => {
    const bold = read(text).rows.map((row) => row.cells.flatMap(paragraphsOf).every(({ style }) => style?.bold))
    expect(bold).toEqual([has, false])
  })

  test('a row that groups the columns is part of the header', () => {
    const { rows } = read('Who,,,Sums\nname,place,job,pay\nAda,Lyon,cook,1\nBo,Oslo,vet,2')
    expect(rows.map(({ cells }) => paragraphsOf(cells[0])[0].style?.bold)).toEqual([true, true, undefined, undefined])
  })

  test('every other row is striped', () => {
    expect(read('a,b\n1,2\n3,4\n5,6\n7,8').rows.map(({ background }) => Boolean(background))).toEqual([
      true,
      false,
      true,
      false,
      true,
    ])
  })
})

describe('limits', () => {
  const few = { ...limits, rows: 500 }
  test.each([
    ['many rows', 'a,b\n'.repeat(300)],
    ['a long row', 'a,'.repeat(5000)],
    ['a cell of many lines', `a,"${'b\n'.repeat(600)}"`],
  ])('refuses %s', (_, text) => expect(() => read(text, { limits: few })).toThrow('GALLEY_MAX_ROWS'))

  test('only the wanted rows are read', () => {
    expect(read('a,b\n'.repeat(100_000), { limits: few, rowsWanted: 3 }).cells).toHaveLength(3)
    expect(read(`a,"${'b\n'.repeat(600)}"`, { limits: few, rowsWanted: 2 }).cells).toEqual([['a', 'b\nb']])
  })
})
