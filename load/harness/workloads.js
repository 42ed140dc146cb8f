// The kinds of request. Every contender is sent the same bodies, which are Galley's own.
import { readFileSync } from 'node:fs'
import { codePages, LANGUAGES } from '../texts/code.js'
import { Book, escaped, Paragraphs } from '../texts/paragraphs.js'
import { seeded } from '../texts/random.js'
import { declarationSentences, novel, sentencesOf } from '../texts/sentences.js'
import { countHits, countMeasuredRows, countRows, measureInk } from './checks.js'

const NOVEL_LENGTH = 260_000
const MESSAGES = 1000
const COLORS = { color: '#24292e', background: '#ffffff' }
const PROSE = { width: 800, font: { family: 'Inter', size: 16 }, lineHeight: 24 }
const PAGE = { ...PROSE, ...COLORS, padding: 12, viewport: { width: 800, height: 600 }, format: 'png' }
const CODE = { font: { family: 'JetBrains Mono', size: 14 }, lineHeight: 21, wrap: 'none' }
const THUMBNAIL = { ...PAGE, width: 640, viewport: undefined, size: { width: 320, height: 240 } }
const POINTS = Array.from({ length: 10 }, (_, index) => ({ x: 40 + 75 * index, y: 12 + 55 * index }))

function once(make) {
  let value
  return () => (value ??= make())
}

/** `bodies()` starts the same endless series again. `check` throws at a bad reply, or says how much is in a good one. */
function workload(path, options, write, check) {
  const [head, tail] = [`${JSON.stringify(options).slice(0, -1)},"text":"`, '"}'].map((text) => Buffer.from(text))
  function bodies() {
    const random = seeded(7)
    let index = 0
    return () => Buffer.concat([head].concat(write(random, index++), tail))
  }
  return { path, options, bodies, check }
}

function picture(path, options, write) {
  const { size, viewport, scale = 1 } = options
  const { width, height } = size ?? viewport
  return workload(path, options, write, (reply) => measureInk(reply, width * scale, height * scale))
}

/** The languages take turns. A count before each page makes every text a new one. */
function source(languages) {
  const pages = languages.map((language) => once(() => codePages(language, 26).map(escaped)))
  const options = { ...PAGE, ...CODE, language: languages[0] }
  const kinds = languages.map((language, at) =>
    picture('/v1/render', { ...options, language }, (_, index) => [
      escaped(`${index}\n`),
      pages[at]()[index % pages[at]().length],
    ]),
  )
  function bodies() {
    const series = kinds.map((kind) => kind.bodies())
    let index = 0
    return () => series[index++ % series.length]()
  }
  return { ...kinds[0], bodies }
}

/** A batch of single sentences, as the messages of a chat are. */
function messages(sentences) {
  const options = { ...PROSE, width: 400 }
  const quoted = once(() => sentences().map((text) => Buffer.from(`,${JSON.stringify(text.trim())}`)))
  const [head, tail] = [`${JSON.stringify(options).slice(0, -1)},"texts":["`, ']}'].map((text) => Buffer.from(text))
  function bodies() {
    let index = 0
    return () => {
      const from = (index++ * 7) % (quoted().length - MESSAGES)
      return Buffer.concat([head, Buffer.from(`${index}"`), ...quoted().slice(from, from + MESSAGES - 1), tail])
    }
  }
  return { path: '/v1/measure', options, bodies, check: (reply) => countMeasuredRows(reply, MESSAGES) }
}

export function createWorkloads(textFile) {
  const text = once(() => (textFile ? readFileSync(textFile, 'utf8') : novel()))
  const sentences = once(() => sentencesOf(text()))
  if (textFile && sentences().length <= MESSAGES) throw new Error(`--text: Give more than ${MESSAGES} sentences.`)
  const prose = once(() => new Paragraphs(sentences()))
  const book = once(() => new Book(text()))
  const [chinese, japanese, arabic] = ['cmn_hans', 'jpn', 'arb'].map((code) =>
    once(() => new Paragraphs(declarationSentences(code))),
  )
  const prosePage = (random) => prose().page(random, 24, 97)
  const page = (options, write) => picture('/v1/render', { ...PAGE, ...options }, write)
  const layout = (options, length, write) =>
    workload(
      '/v1/layout',
      { ...PROSE, ...options },
      (random) => write(random, length),
      (reply) => countRows(reply, length),
    )
  const stretch = (random, length) => book().stretch(random, length)
  return {
    prose: page({}, prosePage),
    largeProse: page({ scale: 2.5 }, prosePage),
    svg: page({ format: 'svg' }, prosePage),
    code: source(['javascript']),
    languages: source(LANGUAGES),
    chinese: page({ font: { family: 'Noto Sans SC', size: 16 }, locale: 'zh' }, (random) =>
      chinese().page(random, 24, 48),
    ),
    arabic: page({ font: { family: 'Noto Sans Arabic', size: 16 }, direction: 'rtl' }, (random) =>
      arabic().page(random, 24, 108),
    ),
    thumbnail: picture('/v1/thumbnail', THUMBNAIL, (random) => prose().page(random, 19, 76)),
    novel: layout({}, NOVEL_LENGTH, stretch),
    centred: layout({ align: 'center' }, NOVEL_LENGTH, stretch),
    chapter: layout({}, 20_000, stretch),
    japanese: layout({ font: { family: 'Noto Sans JP', size: 16 }, locale: 'ja' }, 30_000, (random, length) =>
      japanese().book(random, length),
    ),
    messages: messages(sentences),
    paragraph: layout({}, 500, (random, length) => prose().paragraph(random, length)),
    hits: workload('/v1/view-to-model', { ...PROSE, points: POINTS }, prosePage, (reply) =>
      countHits(reply, POINTS.length),
    ),
  }
}
