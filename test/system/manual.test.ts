import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { PNG } from 'pngjs'
import { expect, onTestFinished, test } from 'vitest'
import { CHECKOUT, runExamples } from '../../scripts/examples.js'

const read = (...parts: string[]) => readFileSync(path.join(...parts))

/** An example prints what the comment after each `console.log` says. */
async function runPage(page: string) {
  const folder = mkdtempSync(path.join(tmpdir(), 'galley-manual-'))
  onTestFinished(() => rmSync(folder, { recursive: true }))
  const results = await runExamples(page, folder)
  const promised = results.map(({ code }) =>
    [...code.matchAll(/^console\.log.* \/\/ (.*\n)/gm)].map(([, line]) => line),
  )
  expect(promised.flat()).not.toEqual([])
  expect(results.map(({ stdout }) => stdout)).toEqual(promised.map((lines) => lines.join('')))
  return folder
}

test("the README's examples run, and draw the pictures that it shows", async () => {
  const folder = await runPage('README.md')
  expect(JSON.parse(read(folder, 'rows.json').toString()).rowCount).toBe(3)
  const pictures = readdirSync(path.join(CHECKOUT, 'docs/pictures'))
  expect(readdirSync(folder).filter((name) => name.endsWith('.png'))).toEqual(pictures)
  for (const name of pictures) {
    const [drawn, shown] = [read(folder, name), read(CHECKOUT, 'docs/pictures', name)].map((png) => PNG.sync.read(png))
    expect([drawn.width, drawn.height]).toEqual([shown.width, shown.height])
    // Another processor may round an edge's coverage to the next level.
    const differing = drawn.data.filter((value, at) => Math.abs(value - shown.data[at]) > 20)
    expect(differing.length, `${name} is out of date: npm run pictures`).toBe(0)
  }
})

test.each(['docs/client.md', 'docs/library.md'])('the examples of %s run, and draw a thumbnail', async (page) => {
  expect(PNG.sync.read(read(await runPage(page), 'readme.png')).width).toBe(320)
})

test.each(['docs/text.md', 'docs/match-your-page.md'])('the examples of %s print what they say', async (page) => {
  await runPage(page)
})

test('every link between pages leads to a file and a heading', () => {
  const inDocs = readdirSync(path.join(CHECKOUT, 'docs')).filter((name) => name.endsWith('.md'))
  const anchorsOf = (file: string) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) => title.toLowerCase().replaceAll(' ', '-'))
  const broken = ['README.md', 'CONTRIBUTING.md', ...inDocs.map((name) => `docs/${name}`)].flatMap((page) =>
    [
      ...read(CHECKOUT, page)
        .toString()
        .matchAll(/\]\(([^):#]*)#?([^):]*)\)/g),
    ]
      .filter(([, target, anchor]) => {
        const file = path.join(CHECKOUT, path.dirname(page), target || path.basename(page))
        return !existsSync(file) || (anchor !== '' && !anchorsOf(file).includes(anchor))
      })
      .map(([link]) => page + link),
  )
  expect(broken).toEqual([])
})
