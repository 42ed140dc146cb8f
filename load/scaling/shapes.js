// Awkward inputs. Each has its full `size`, in `unit`s, and makes its jobs at any size.
import { jobOf } from './engine.js'
import { codeLines, repeatTo } from './inputs.js'

const VIEWPORT = { y: 0, height: 600 }
const WORDS = 'a few plain words that wrap without any trouble '

/** The hit test is at the very bottom, so that no operation but the render can stop early. */
function viewJobs(text, options) {
  const view = { width: 800, font: '16px Inter', ...options }
  return [
    jobOf('layout', { text }, { ...view, viewport: VIEWPORT }),
    jobOf('viewToModel', { text }, { ...view, points: [{ x: 400, y: 1e9 }] }),
    jobOf('render', { text }, { ...view, viewport: VIEWPORT, format: 'png' }),
  ]
}

/** Each span overlaps half of the others, and bold changes the glyphs as well as their colour. */
function overlappingSpans(count) {
  const spans = Array.from({ length: count }, (_, index) => ({
    start: 3 * index,
    end: 3 * (index + count / 2),
    ...(index % 2 ? { bold: index % 4 === 1 } : { color: index % 4 ? 'teal' : 'maroon' }),
  }))
  return viewJobs(repeatTo(`${WORDS.repeat(4)}\n`, 4.5 * count), { spans })
}

const foldJobs = (text) => [jobOf('folds', { text }, { language: 'javascript' })]
const run = (pattern, size, options) => ({
  size,
  unit: 'character',
  jobs: (count) => viewJobs(repeatTo(pattern, count), options),
})
const preview = (name, pattern) => run(pattern, 500_000, { preview: name })

export const SHAPES = {
  lines: { size: 100_000, unit: 'line', jobs: (count) => viewJobs(codeLines(count)) },
  'one-line': run(WORDS, 1_000_000),
  'one-word': run('unbroken', 1_000_000),
  'line-ends': run('\n', 900_000),
  thai: run('วันนี้อากาศดีเราจึงเดินไปตลาดใกล้บ้าน', 200_000),
  emoji: run('😀👍🏽🎉🌍', 200_000),
  'combining-marks': { size: 180_000, unit: 'mark', jobs: (count) => viewJobs(`e${repeatTo('\u0301\u0323', count)}`) },
  directions: run('aא', 200_000),
  spaces: run(' ', 1_000_000),
  tabs: run('\t', 1_000_000),
  spans: { size: 100_000, unit: 'span', jobs: overlappingSpans },
  'folds-unclosed': { size: 90_000, unit: 'bracket', jobs: (count) => foldJobs(repeatTo('{\n[\n(\n', 2 * count)) },
  'folds-code': { size: 100_000, unit: 'line', jobs: (count) => foldJobs(codeLines(count)) },
  measure: {
    size: 100_000,
    unit: 'text',
    jobs: (count) => [jobOf('measure', undefined, { texts: new Array(count).fill(WORDS), width: 200 })],
  },
  'collapsed-spaces': run('a  b\n', 1_000_000, { whiteSpace: 'normal' }),
  terminal: preview('terminal', '\x1b[32mok\x1b[0m 10%\r99%\n'),
  markdown: preview('markdown', '# A\n\n- *b* [c](d)\n  > `e`\n\n'),
  table: preview('table', 'a,"b, c",12.5\n'),
  minimap: {
    size: 100_000,
    unit: 'line',
    jobs: (count) => [jobOf('thumbnail', { text: codeLines(count) }, { fit: 'all', language: 'javascript' })],
  },
}
