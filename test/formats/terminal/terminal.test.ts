import xterm from '@xterm/headless'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { cssOf } from '../../../src/common/color.js'
import type { FormatInput } from '../../../src/formats/format.js'
import { COLUMNS, ROWS } from '../../../src/formats/terminal/screen.js'
import { terminalParagraphs } from '../../../src/formats/terminal/terminal.js'
import { cellWidthOf } from '../../../src/text/cell-width.js'
import { joined, runs } from '../../support/property.js'
import { dark, inputOf, light, limits, piecesOf } from '../shown.js'

const csi = (...rests: string[]) => rests.map((rest) => `\x1b[${rest}`)
const shown = (text: string, more?: Partial<FormatInput>) =>
  terminalParagraphs(inputOf(text, more)).map(({ content }) => content)
const linesOf = (text: string, more?: Partial<FormatInput>) => shown(text, more).map((content) => content.text)
const runsOf = (text: string, more?: Partial<FormatInput>) =>
  shown(text, more).flatMap((line) =>
    line.runs.map(({ start, end, style }) => [line.text.slice(start, end), style] as const),
  )
const styleOf = (codes: string, more?: Partial<FormatInput>) => runsOf(`\x1b[${codes}mx`, more)[0][1]

async function xtermBuffer(text: string) {
  const options = { cols: COLUMNS, rows: ROWS, scrollback: 10_000, convertEol: true, allowProposedApi: true }
  const terminal = new xterm.Terminal({ ...options, logLevel: 'off' })
  await new Promise<void>((done) => terminal.write(text, done))
  return terminal.buffer.active
}

async function xtermText(text: string) {
  const buffer = await xtermBuffer(text)
  const lines = Array.from({ length: buffer.length }, (_, y) => buffer.getLine(y)!)
  const all = lines.map((line) => (line.isWrapped ? '' : '\n') + line.translateToString(true))
  return tidy(all.join('').slice(1).split('\n'))
}

const tidy = (lines: string[]) =>
  lines
    .map((line) => line.trimEnd())
    .join('\n')
    .trimEnd()

const WORDS = ['build ', 'ok', ' 42% ', '[==>  ]', 'lqk', '\n', '\n', '\r\n', '\r', '\t']
const MOVES = ['', '0', '2', '7'].flatMap((count) => csi(...[...'ABCDEFGHIZade`'].map((name) => count + name)))
const ERASES = csi('K', '1K', '2K', 'J', '1J', '2J', 'X', '4X')
const EDITS = csi('@', '3@', 'P', '3P', 'L', '2L', 'M', '2M', 'S', '2T', '4h', '4l', '3;9H', '2;2f')
const STATES = ['\x1b7', '\x1b8', '\x1bD', '\x1bE', '\x1bM', '\x1b(0', '\x1b(B', '\x1bc', '\v', ...csi('s', 'u')]
const UNKNOWN = [
  '\x07',
  '\0',
  '\x7f',
  '\x1b=',
  '\x1b]0;title\x07',
  '\x1bPq#0\x1b\\',
  '\x1b_G\x1b\\',
  ...csi('?25l', '>4;2m', '2 q', '6n', '12\x18'),
]

describe('against xterm.js', () => {
  const times = (count: number, pieces: string[]) => Array.from({ length: count }, () => pieces).flat()
  test.each([
    ['moves and erases', [...times(8, [...WORDS, '\b']), ...MOVES, ...times(2, ERASES), ...UNKNOWN]],
    ['edits and saved state', [...times(4, WORDS), ...EDITS, ...STATES, ...csi('A', '3D')]],
    [
      'wide and combining characters',
      ['漢', '字a', 'e\u0301', 'xyz', '\r', '\n', ...csi('D', '3D', 'C', 'K', '1K', 'X', 'A')],
    ],
    [
      'scrolling',
      [
        ...WORDS,
        'line\n'.repeat(90),
        '\x1b7',
        '\x1b8',
        '\x1bM',
        ...csi('H', '999A', '999B', '2J', '3J', 'J', 'L', 'S'),
      ],
    ],
    [
      'scrolling rows',
      [...WORDS, 'a\nb\nc\n', '\x1bM', ...csi('1;4r', '3;6r', 'r', '5H', '9A', '3B', 'L', 'M', 'S', 'T')],
    ],
    ['the alternate screen', [...WORDS, '\x1b[?47l', '\x1b[?47h', '\x1b[?47l\x1b[?1049h\x1b[Hmenu\n\x1b[?1049l']],
    ['long lines', ['0123456789'.repeat(17), 'abcde'.repeat(50), '漢字'.repeat(40), '\n', '\r', '\x1b[3D']],
    ['broken sequences', ['\x1b', '\x1b[', '3', ';', '?', 'C', 'm', 'y', '\n', '\x18', '\x1b]', '\x07', '\x1b\\']],
  ])('%s', async (_, pieces) => {
    const property = fc.asyncProperty(joined(pieces), async (text) => {
      expect(tidy(linesOf(text)), JSON.stringify(text)).toBe(await xtermText(text))
    })
    await fc.assert(property, runs(100))
  })

  test('renditions', async () => {
    const flags = [
      '',
      '0',
      '1',
      '2',
      '3',
      '4',
      '9',
      '21',
      '22',
      '23',
      '24',
      '29',
      '4:3',
      '4:0',
      '58;5;1',
      '58;2;1;3;4',
      '53',
    ]
    const papers = ['41', '47', '103', '49', '48;5;4', '48;2;1;2;3', '48:2::9:8:7', '48:5:12']
    const codes = fc
      .array(fc.constantFrom(...flags, ...papers), { maxLength: 4 })
      .map((list) => `\x1b[${list.join(';')}m`)
    const property = fc.asyncProperty(fc.array(codes, { maxLength: 4 }), async (sequences) => {
      const text = `${sequences.join('')}x`
      const [cell, [[, style]]] = [(await xtermBuffer(text)).getLine(0)!.getCell(0)!, runsOf(text)]
      const paper = cell.isBgRGB() ? cell.getBgColor() * 256 + 255 : light.ansi[cell.getBgColor()]
      expect([style.bold, style.italic, style.underline, style.strike, style.color?.length === 9].map(Boolean)).toEqual(
        [cell.isBold(), cell.isItalic(), cell.isUnderline(), cell.isStrikethrough(), cell.isDim()].map(Boolean),
      )
      expect(style.background).toBe(cell.isBgDefault() ? undefined : cssOf(paper))
    })
    await fc.assert(property, runs(100))
  })
})

describe('colours', () => {
  test.each([
    ['31', cssOf(dark.ansi[1])],
    ['94', cssOf(dark.ansi[12])],
    ['38;5;2', cssOf(dark.ansi[2])],
    ['38;5;208', '#ff8700'],
    ['38;5;250', '#bcbcbc'],
    ['38;2;200;100;50', '#c86432'],
    ['38:2:200:100:50', '#c86432'],
    ['38:2::200:100:50', '#c86432'],
    ['31;39', undefined],
    ['38;5', undefined],
  ])('%s is %s', (codes, color) => expect(styleOf(codes, { theme: dark }).color).toBe(color))

  test('inverse swaps the colours, and concealed text has none', () => {
    expect(styleOf('7')).toEqual({ color: cssOf(light.background), background: cssOf(light.foreground) })
    expect(styleOf('7;31').background).toBe(cssOf(light.ansi[1]))
    expect(styleOf('8').color).toMatch(/^#.{6}00$/)
  })

  test('a colour that would vanish is made legible, unless the program chose both', () => {
    expect(styleOf('38;5;231').color).toBe('#666666')
    expect(styleOf('38;5;231', { theme: dark }).color).toBe('#ffffff')
    expect(styleOf('38;5;231;48;5;255')).toEqual({ color: '#ffffff', background: '#eeeeee' })
  })
})

test.each([
  ['N\bNA\bA', [['NA', { bold: true }]]],
  [
    '_\ba_\bb c\b_',
    [
      ['ab', { underline: true }],
      [' ', {}],
      ['c', { underline: true }],
    ],
  ],
  ['_\ba\ba', [['a', { bold: true, underline: true }]]],
  [
    '漢\b漢字\b\b字.',
    [
      ['漢字', { bold: true }],
      ['.', {}],
    ],
  ],
  [
    '_\b漢__\b\b字.',
    [
      ['漢字', { underline: true }],
      ['.', {}],
    ],
  ],
  ['|\b/\b-', [['-', {}]]],
  ['10%\b\b\b11%', [['11%', {}]]],
  ['a_\b \bb', [['ab', {}]]],
  ['aa\raa', [['aa', {}]]],
])('overstrike in %j', (text, want) => expect(runsOf(text)).toEqual(want))

test('a link lasts until it is closed, through a reset of the colours', () => {
  const link = 'https://example.com/?a;b'
  expect(runsOf(`\x1b]8;id=1;${link}\x07a\x1b[0mb\x1b]8;;\x1b\\c`)).toEqual([
    ['ab', { link }],
    ['c', {}],
  ])
})

test.each([
  ['a', 1],
  ['⣿', 1],
  ['✔', 1],
  ['e\u0301', 1],
  ['\u200b', 0],
  ...['漢', '🚀', '⚠\ufe0f', '1\ufe0f\u20e3', '🇯🇵', '🧑‍🍳', '☝🏽'].map((wide) => [wide, 2] as const),
] as const)('%s takes %i cells', (grapheme, width) => {
  expect(cellWidthOf(grapheme)).toBe(width)
  expect(linesOf(`>${grapheme}\x1b[6G|`)).toEqual([`>${grapheme}${' '.repeat(4 - width)}|`])
})

describe('offsets', () => {
  test('whatever is shown is the source that it maps to, or a gap', () => {
    const pieces = [
      ...WORDS,
      ...WORDS,
      ...ERASES,
      ...EDITS,
      ...csi('A', '3D', '2C', '31m'),
      '漢',
      '🚀',
      'e\u0301',
      'a\ba',
      '_\bb',
      'c\b_',
    ]
    const property = fc.property(joined(pieces, 60), (text) => {
      for (const [seen, source] of shown(text).flatMap((content) => piecesOf(text, content))) {
        expect(seen).toEqual(source === '' || source === '\t' ? ' '.repeat(seen.length) : source.replaceAll('\t', ' '))
      }
    })
    fc.assert(property, runs(300))
  })

  test('a progress bar maps to its last state, and an empty line to its place', () => {
    const text = 'get 10%\rget 99\n\n\x1b[1mend'
    const [bar, empty, last] = shown(text)
    expect(piecesOf(text, bar)).toEqual([
      ['get 99', 'get 99'],
      ['%', '%'],
    ])
    expect([bar, empty, last].map(({ map }) => map.toSource(0, false))).toEqual([8, 15, 20])
  })
})

describe('cost', () => {
  test('a move or a repeat stops at the edge of the screen', () => {
    expect(linesOf('\x1b[1000000000Cx')).toEqual([`${' '.repeat(COLUMNS - 1)}x`])
    expect(linesOf('\x1b[1000000000Bx')).toHaveLength(ROWS)
    expect(linesOf('=\x1b[3b> x\x1b[1000000000b')).toEqual(['====> '.padEnd(COLUMNS, 'x')])
    for (const name of '@ILMPSTXZ') expect(linesOf(`a\x1b[1000000000${name}`).length).toBeLessThanOrEqual(ROWS)
  })

  test('the wanted rows are the first rows of the whole', () => {
    const property = fc.property(
      joined([...WORDS, 'line\n'.repeat(70), ...csi('150A', 'K', '2J')]),
      fc.integer({ min: 1, max: 40 }),
      (text, rowsWanted) => {
        expect(tidy(linesOf(text, { rowsWanted }))).toEqual(tidy(linesOf(text).slice(0, rowsWanted)))
      },
    )
    fc.assert(property, runs(100))
  })

  test('output past a limit is refused, unless only its top is wanted', () => {
    const few = { ...limits, lines: 100, bodyBytes: 2000 }
    const log = 'line\n'.repeat(1000)
    expect(() => linesOf(log, { limits: few })).toThrow('GALLEY_MAX_LINES')
    expect(linesOf(log, { limits: few, rowsWanted: 2 })).toEqual(['line', 'line'])
    expect(() => linesOf('\x1b[400Cx\n'.repeat(9), { limits: few })).toThrow('GALLEY_MAX_BODY_BYTES')
  })
})

test("a bell ends a private message, as in Buildkite's logs", () => {
  expect(linesOf('\x1b_bk;t=1\x07one\r\n\x1b_bk;t=2\x07two')).toEqual(['one', 'two'])
})

test('text below the scrolling rows of a smaller screen is kept', () => {
  const lines = Array.from({ length: 2 * ROWS }, (_, line) => String(line))
  expect(linesOf(`\x1b[1;23r\x1b[30H${lines.join('\n')}`).slice(29)).toEqual(lines)
})

test.each(['', '\n\n', '\x1b[0m', '\x1b[3', '\x1b]8;;cut'])('%j is one empty line', (text) => {
  expect(linesOf(text)).toEqual([''])
})
