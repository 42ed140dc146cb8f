// What a feature costs beside the same request without it. One request at a time, over HTTP.
import { readdirSync, readFileSync } from 'node:fs'
import { GalleyClient } from '#dist/src/client/index.js'
import { post } from '../harness/drive.js'
import { printTable } from '../harness/figures.js'
import { FONT_FILES } from '../harness/fonts.js'
import { withGalley } from '../harness/servers.js'
import { compareInTurns } from '../harness/verdict.js'
import { sourceFiles } from '../texts/code.js'

const ROUNDS = 1500
const DOCUMENTS = new URL('../../node_modules/fastify/docs/Guides/', import.meta.url)
const TABLES = new URL('../peers/node_modules/vega-datasets/data/', import.meta.url)
/** About as large as the source files, so that sending them costs the same. */
const TABLE_LINES = 200

function casesOf(workloads, fonts) {
  const alike = (name, workload, more, bound) => {
    const next = workload.bodies()
    const plain = Array.from({ length: 200 }, () => JSON.parse(next()))
    return [name, workload.path, plain, plain.map((body) => ({ ...body, ...more })), bound]
  }
  const source = sourceFiles().filter((lines) => lines.length > 60)
  const thumbnails = (name, preview, texts) => [
    name,
    '/v1/thumbnail',
    source.map((lines) => ({ text: lines.join('\n'), language: 'javascript' })),
    texts.map((text) => ({ text, preview })),
    2,
  ]
  const guides = readdirSync(DOCUMENTS).map((name) => readFileSync(new URL(name, DOCUMENTS), 'utf8'))
  const tables = readdirSync(TABLES)
    .filter((name) => name.endsWith('.csv'))
    .map((name) => readFileSync(new URL(name, TABLES), 'utf8').split('\n', TABLE_LINES).join('\n'))
  const uploaded = { fonts, font: { family: 'Uploaded', size: 16 } }
  return [
    alike('a page in an uploaded font', workloads.prose, uploaded, 1.1),
    alike('a small layout in an uploaded font', workloads.paragraph, uploaded, 1.1),
    alike('fitText of 500 characters', workloads.paragraph, { fitText: { height: 300 } }, 5),
    alike('fitText of 20,000 characters', workloads.chapter, { fitText: { height: 9000 } }, 5),
    thumbnails('a Markdown thumbnail, against one of source', 'markdown', guides),
    thumbnails('a table thumbnail, against one of source', 'table', tables),
  ]
}

export function features({ workloads }) {
  return withGalley({}, async ({ origin }) => {
    const { id } = await new GalleyClient({ url: origin }).addFont(readFileSync(FONT_FILES.Inter))
    const rows = []
    for (const [name, path, without, withIt, bound] of casesOf(workloads, [{ id, family: 'Uploaded' }])) {
      const timers = [without, withIt].map((bodies) => async (round) => {
        const [body, sentAt] = [JSON.stringify(bodies[round % bodies.length]), performance.now()]
        await post(origin, path, body)
        return performance.now() - sentAt
      })
      rows.push(await compareInTurns(name, timers, ROUNDS, bound, ['without', 'with']))
    }
    printTable('The cost of a feature', rows)
  })
}
