// The kinds of request. Every contender is sent the same bodies, which are Galley's own.
import { CodePages } from '../texts/code.js'
import { Paragraphs } from '../texts/paragraphs.js'
import { seeded } from '../texts/random.js'
import { arabicSentences, chineseSentences, proseSentences, sentencesOfFile } from '../texts/sentences.js'
import { countHits, countRows, measureInk } from './checks.js'

const NOVEL_LENGTH = 260_000
const PARAGRAPH_LENGTH = 500
const COLORS = { color: '#24292e', background: '#ffffff' }
const PROSE = { width: 800, font: { family: 'Inter', size: 16 }, lineHeight: 24 }
const PAGE = { ...PROSE, ...COLORS, padding: 12, viewport: { width: 800, height: 600 }, format: 'png' }
const CODE = { font: { family: 'JetBrains Mono', size: 14 }, lineHeight: 21, wrap: 'none', language: 'javascript' }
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

export function createWorkloads(textFile) {
  const prose = once(() => new Paragraphs(textFile ? sentencesOfFile(textFile) : proseSentences()))
  const chinese = once(() => new Paragraphs(chineseSentences()))
  const arabic = once(() => new Paragraphs(arabicSentences()))
  const code = once(() => new CodePages(27))
  const prosePage = (random) => prose().page(random, 24, 97)
  const page = (options, write) => picture('/v1/render', { ...PAGE, ...options }, write)
  const layout = (length, write) => workload('/v1/layout', PROSE, write, (reply) => countRows(reply, length))
  return {
    prose: page({}, prosePage),
    largeProse: page({ scale: 2.5 }, prosePage),
    svg: page({ format: 'svg' }, prosePage),
    code: page(CODE, (_, index) => code().page(index)),
    chinese: page({ font: { family: 'Noto Sans SC', size: 16 }, locale: 'zh' }, (random) =>
      chinese().page(random, 24, 48),
    ),
    arabic: page({ font: { family: 'Noto Sans Arabic', size: 16 }, direction: 'rtl' }, (random) =>
      arabic().page(random, 24, 108),
    ),
    thumbnail: picture('/v1/thumbnail', THUMBNAIL, (random) => prose().page(random, 19, 76)),
    novel: layout(NOVEL_LENGTH, (random) => prose().book(random, NOVEL_LENGTH)),
    paragraph: layout(PARAGRAPH_LENGTH, (random) => prose().paragraph(random, PARAGRAPH_LENGTH)),
    hits: workload('/v1/view-to-model', { ...PROSE, points: POINTS }, prosePage, (reply) =>
      countHits(reply, POINTS.length),
    ),
  }
}
