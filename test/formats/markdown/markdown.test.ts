import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FormatError } from '../../../src/formats/format.js'
import { markdownFormat, MAX_MARKUP_UNITS } from '../../../src/formats/markdown/markdown.js'
import { MAX_NESTING } from '../../../src/formats/markdown/syntax/block-parser.js'
import type { Block } from '../../../src/presentation/blocks.js'
import { joined, runs } from '../../support/property.js'
import { blocksOf, linesOf, paragraphsOf, piecesOf, runsOf } from './blocks.js'

const blocks = (text: string, rowsWanted = Infinity) => blocksOf(markdownFormat, text, { rowsWanted })
const lines = async (text: string, rowsWanted?: number) => linesOf(await blocks(text, rowsWanted))
const links = async (text: string, rowsWanted?: number) =>
  runsOf(await blocks(text, rowsWanted)).flatMap(({ text, link }) => (link ? [[text, link]] : []))
const gapAbove = (block: Block) => (block.kind === 'box' ? (block.margin?.top ?? 0) : 0)

describe("GitHub's Markdown", () => {
  test.each([
    ['nested bullets', '- a\n  - b\n    - c\n- d', ['• a', '◦ b', '▪ c', '• d']],
    ['numbers', '9. a\n9. b\n   1. c\n      1. d', ['9. a', '10. b', 'i. c', 'a. d']],
    ['items that open with a list, code or nothing', '- - a\n- ```\n  b\n  ```\n-', ['• ◦ a', '• b', '• ']],
    ['tasks', '- [ ] a\n- [x] b\n- [y] c\n\n[ ] d', ['☐ a', '☑ b', '• [y] c', '[ ] d']],
    ['a table', 'a | b\n-|-\n`c\\|d` | e | f\ng\n| | h |', ['a|b', 'c|d|e', 'g', '|h']],
    ['a table after text, padded, above a rule', 'x\n| a |\n| - | \n| b |\n---\ny', ['x', 'a', 'b', 'y']],
    ['a table in a quote', '> a | b\r\n> --|--\r\n> c | d', ['a|b', 'c|d']],
    ['too few dashes for a table', 'a | b\n|-|', ['a | b |-|']],
    ['breaks', 'a\nb  \nc\\\nd<br>e', ['a b', 'c', 'd', 'e']],
    ['front matter', '---\ntitle: A\ntags: [b]\n---\n# c', ['title: A', 'tags: [b]', 'c']],
    ['TOML front matter', '\ufeff+++\r\ntitle = "A"\r\n+++\r\nb', ['title = "A"', 'b']],
    ['a rule above headings', `---\n${'#  \n'.repeat(40)}# a\n---`, ['a']],
    ['an alert', '> [!WARNING]\n> a', ['Warning', 'a']],
    ['footnotes', 'a[^1] b[^2]\n[^1]: c\n\n    d', ['a[1] b[^2]', '1. c', 'd']],
    ['emoji', ':tada: :constructor: 10:100:2 `:tada:`', ['🎉 :constructor: 10:100:2 :tada:']],
    ['formulas, but not prices', '$a_1 * b_1 * c$ for $5 or $6', ['a_1 * b_1 * c for $5 or $6']],
    ['images', '[![a *b*](x)](y)![c](x) ![](x)', ['a b c']],
  ])('%s', async (_, text, want) => expect(await lines(text)).toEqual(want))

  test('links bare addresses, less the punctuation around them', async () => {
    expect(await links('(www.a.org/b_(c)_d), *https://e.org/f*. me@g.org [https://h.org](i) `https://j.org`')).toEqual([
      ['www.a.org/b_(c)_d', 'http://www.a.org/b_(c)_d'],
      ['https://e.org/f', 'https://e.org/f'],
      ['me@g.org', 'mailto:me@g.org'],
      ['https://h.org', 'i'],
    ])
  })

  test('strikes, aligns columns and colours fences', async () => {
    const page = await blocks(
      '~~a~~\n\nb|c|d\n:-|:-:|-:\ne|f|g\n\n```JS title="x"\nlet h\n```\n```nonesuch\nlet i\n```',
    )
    expect(
      paragraphsOf(page)
        .slice(4, 7)
        .map(({ align }) => align),
    ).toEqual(['left', 'center', 'right'])
    const shown = runsOf(page)
    expect(shown[0]).toMatchObject({ text: 'a', strike: true })
    expect(shown.slice(-3).map(({ text, color }) => [text, color])).toEqual([
      ['let', '#d73a49'],
      [' h', undefined],
      ['let i', undefined],
    ])
  })

  test('scales headings and margins from the font size, and collapses margins', async () => {
    const page = await blocksOf(markdownFormat, '# a\nb\n## c\n- d\n- e\n\nf\n- g\n\n- h', { fontSize: 20 })
    expect(
      runsOf(page)
        .slice(0, 3)
        .map(({ size }) => size),
    ).toEqual([40, undefined, 30])
    expect(page.map(gapAbove)).toEqual([0, 20, 30, 20, 5, 20, 20, 20])
  })

  test('hangs a marker at the same place, whatever its item opens with', async () => {
    const [plain, quoted] = paragraphsOf(await blocks('- a\n- > b')).map(({ markers }) => markers![0].distance)
    expect(quoted - plain).toBe(4 + 16)
  })

  test('indents a right-to-left list on the right', async () => {
    expect(await blocks('- שלום')).toMatchObject([{ margin: { right: 32 }, children: [{ direction: 'rtl' }] }])
  })
})

describe('HTML', () => {
  test.each([
    [
      'scripts and comments',
      '<p><b>a</b></p>\n<!-- b -->\n<script>if (a<b) c()</script>\n\nd <style>e</style>f',
      ['a', 'd f'],
    ],
    ['a comment that never ends', 'a\n\n<!-- b\n\nc', ['a']],
    ['entities', '<div>a &amp; b&nbsp;&copy &c; 1 < 2</div>', ['a & b\u00a0© &c; 1 < 2']],
    ['a logo without a description', '<h1>\n<br>\n<img src="a">\n<br>\nb\n<br>\n</h1>', ['b']],
    ['lists without end tags', '<ol start=3><li>a<li>b<ul><li>c</ul></ol>d', ['3. a', '4. b', '◦ c', 'd']],
    [
      'Markdown in a table',
      '<table><tr><th colspan=2>a<th>b<tr><td>\n\n- c\n- d\n\n</td><td>e</table>',
      ['a||b', '• c/• d|e'],
    ],
    ['details', '<details><summary>a</summary>\n\nb\n</details>', ['▾ a', 'b']],
    ['preformatted text', '<pre>\r\n a  <b>b</b>\r\n\r\nc\r\n</pre>', [' a  b', '', 'c']],
    ['attributes that only a browser takes', '<div><img src="a", alt="b"></div>', ['b']],
  ])('%s', async (_, text, want) => expect(await lines(text)).toEqual(want))

  test('centres the Markdown between two tags, and no more', async () => {
    const page = paragraphsOf(await blocks('<div align="center">\n\n# a\n\nb\n\n</div>\n\n<p align=center>c\n\nd'))
    expect(page.map(({ align }) => align)).toEqual(['center', 'center', 'center', undefined])
  })

  test("takes a heading's logo for its title, and leaves its badges small", async () => {
    const shown = runsOf(await blocks('<h1><img alt="a"> <a href="x"><img alt="b"></a></h1>'))
    expect([shown[0], shown.at(-1)]).toMatchObject([{ size: 32 }, { text: 'b', size: 12, link: 'x' }])
  })
})

const PIECES = [
  ...[
    'a',
    'word',
    ' ',
    ' ',
    '\n',
    '\n',
    '\n\n',
    '\r\n',
    '\t',
    '    ',
    '> ',
    '- ',
    '1. ',
    '# ',
    '---',
    '===',
    '```',
    '`',
  ],
  ...[
    '*',
    '**',
    '_',
    '~~',
    '[',
    ']',
    '](x)',
    '![',
    '[a]: x',
    '[a]',
    '[^a]',
    '[^a]: ',
    '[ ] ',
    '[!NOTE]',
    '\\',
    '$',
    '@a.bc',
  ],
  ...[
    '|',
    '|-|',
    '\n-|-\n',
    '<',
    '>',
    '<b>',
    '</b>',
    '<br>',
    '<div>',
    '</div>',
    '<pre>',
    '<li>',
    '<!--',
    '-->',
    'www.a',
  ],
]

test('whatever is shown of any text stands at its offset, in order', async () => {
  await fc.assert(
    fc.asyncProperty(joined(PIECES), async (text) => {
      const plain = (part: string) => part.replace(/\s/g, ' ').toLowerCase()
      for (const { shown, sent } of piecesOf(await blocks(text), text)) if (sent) expect(plain(shown)).toBe(plain(sent))
    }),
    runs(500),
  )
})

describe('with few rows wanted', () => {
  const SECTIONS = [
    '# a\n',
    'b\nc\n\n',
    '- d\n',
    '> e\n\n',
    '```\nf\n\ng\n```\n',
    '\nh|i\n-|-\nj|k\n\n',
    `<!--${'\n'.repeat(40)}-->\n`,
  ]

  test('those rows are as in the whole', async () => {
    await fc.assert(
      fc.asyncProperty(joined(SECTIONS, 60), fc.integer({ min: 1, max: 20 }), async (text, rows) => {
        expect((await lines(text, rows)).slice(0, rows)).toEqual((await lines(text)).slice(0, rows))
      }),
      runs(150),
    )
  })

  test.each(['a\n\n', '- a\n', '    a\n', '|a|\n|-|\n', '<p>a</p>\n'])('the rest of %j is not read', async (line) => {
    expect((await lines(line.repeat(MAX_MARKUP_UNITS / 2), 8)).length).toBeLessThan(50)
  })

  test('a link finds its definition at the end', async () => {
    expect(await links(`[a][B]\n\n${'c\n\n'.repeat(500)}[b]: <d> "e"\r\n`, 3)).toEqual([['a', 'd']])
  })
})

describe('limits', () => {
  test.each(['> ', '- '])('nesting of %j', async (mark) => {
    expect(paragraphsOf(await blocks(`${mark.repeat(MAX_NESTING)}a`))).toHaveLength(1)
    await expect(blocks(`${mark.repeat(MAX_NESTING + 1)}a`)).rejects.toThrow(/nested more than 32 deep/)
  })

  test('length and columns', async () => {
    await expect(blocks('a'.repeat(MAX_MARKUP_UNITS + 1))).rejects.toThrow(FormatError)
    await expect(blocks(`${'|a'.repeat(201)}\n${'|-'.repeat(201)}`)).rejects.toThrow(/200 columns/)
  })

  test('deep tags and marks overflow no stack', async () => {
    expect(await lines(`${'<div><b>'.repeat(20_000)}a`)).toEqual(['a'])
    expect((await lines(`${'**a _b '.repeat(20_000)}c${'_**'.repeat(20_000)}`))[0]).toContain('c')
  })

  test('a long paragraph keeps all its links and emphasis', async () => {
    const shown = runsOf(await blocks('[a](x) *b*\n'.repeat(2000)))
    expect([shown.filter(({ link }) => link).length, shown.filter(({ italic }) => italic).length]).toEqual([2000, 2000])
  })
})
