import spec from 'commonmark-spec'
import { decodeHTML } from 'entities/decode'
import { expect, test } from 'vitest'
import { markdownFormat } from '../../../src/formats/markdown/markdown.js'
import { blocksOf, linesOf, paragraphsOf, piecesOf, runsOf } from './blocks.js'

const examples = (spec.tests as { markdown: string; html: string; number: number; section: string }[]).map((each) => ({
  ...each,
  markdown: each.markdown.replaceAll('→', '\t'),
  html: each.html.replaceAll('→', '\t'),
}))
const withoutHtml = examples.filter(
  ({ html, section }) =>
    !/HTML/.test(section) && !/<(?!\/?(p|h\d|ul|ol|li|pre|code|em|strong|a|blockquote|hr|br|img)\b)/.test(html),
)

const described = (text: string, flags: unknown[]): string[] =>
  [...text.replace(/\s/g, '')].map((character) => `${character} ${flags.map((flag) => flag || '-').join(' ')}`)

/** Each character that the example's HTML shows, with whether it is bold, italic or code, and where it links to. */
function expectedOf(html: string): string[] {
  const depth: Record<string, number> = { strong: 0, em: 0, code: 0 }
  let link: string | undefined
  return [...html.matchAll(/<(\/?)(\w+)((?:"[^"]*"|[^>])*)>|[^<]+/g)].flatMap(([text, slash, tag, rest]) => {
    const attribute = (name: string) => decodeHTML(new RegExp(`${name}="([^"]*)"`).exec(rest)?.[1] ?? '')
    if (tag in depth) depth[tag] += slash ? -1 : 1
    if (tag === 'a') link = slash ? undefined : attribute('href')
    const shown = tag === 'img' ? attribute('alt') : tag ? '' : decodeHTML(text)
    return described(shown, [depth.strong > 0, depth.em > 0, depth.code > 0, link && unescape(link)])
  })
}

test("the specification's examples show its text, in its styles and with its links", async () => {
  const differing = []
  for (const { markdown, html, number } of withoutHtml) {
    const got = runsOf(await blocksOf(markdownFormat, markdown)).flatMap(({ text, bold, italic, family, link }) =>
      described(text, [bold, italic, family === 'monospace', link && unescape(encodeURI(link).replaceAll('%25', '%'))]),
    )
    if (got.join() !== expectedOf(html).join()) differing.push(number)
  }
  expect(withoutHtml.length).toBeGreaterThan(550)
  // GitHub links the addresses in these, where CommonMark leaves them as text.
  expect(differing).toEqual([602, 608, 611, 612])
})

test("the specification's code blocks keep their lines and indents", async () => {
  const differing = []
  for (const { markdown, html, number } of withoutHtml.filter(({ html }) => html.includes('<pre>'))) {
    const want = [...html.matchAll(/<pre><code[^>]*>([^<]*)</g)].map(([, code]) => decodeHTML(code).replace(/\n$/, ''))
    const code = paragraphsOf(await blocksOf(markdownFormat, markdown)).filter(({ style }) => style?.family)
    if (code.map(({ content }) => content.text).join('\n') !== want.join('\n')) differing.push(number)
  }
  // Lezer drops the rest of a tab that is partly a container's indent, and the spaces of a blank line.
  expect(differing).toEqual([5, 6, 7, 112])
})

test.each(['\n', '\r\n', '\r'])('with line ends of %j, the examples show the same, at its own offsets', async (end) => {
  for (const { markdown, number } of examples) {
    const text = markdown.replaceAll('\n', end)
    const blocks = await blocksOf(markdownFormat, text)
    expect(linesOf(blocks), `example ${number}`).toEqual(linesOf(await blocksOf(markdownFormat, markdown)))
    for (const { shown, sent } of piecesOf(blocks, text))
      if (!/^(&|<img|$)/.test(sent))
        expect(shown.replace(/\s/g, ' '), `example ${number}`).toBe(sent.replace(/\s/g, ' '))
  }
})
