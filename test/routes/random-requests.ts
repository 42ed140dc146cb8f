// Well-formed requests at random, and a plain model of which of them must be refused.
import fc from 'fast-check'

export const one = fc.constantFrom
export const some = <Value>(item: fc.Arbitrary<Value>) => fc.array(item, { maxLength: 3 })
/** An object with about a third of these fields. */
export const sparse = (fields: Record<string, fc.Arbitrary<unknown>>) =>
  fc
    .tuple(
      fc.record(fields),
      fc.subarray(Object.keys(fields), { maxLength: Math.ceil(Object.keys(fields).length / 1.5) }),
    )
    .map(([values, keys]) => Object.fromEntries(keys.map((key) => [key, values[key]])))
const merged = (...parts: fc.Arbitrary<object>[]) => fc.tuple(...parts).map((all) => Object.assign({}, ...all))

const PIECES = [
  'word ',
  'a',
  ' ',
  '\t',
  '\n',
  '\r\n',
  '\r',
  '{\n',
  '}',
  '/*',
  '1.5',
  'שלום',
  'مرحبا',
  '漢字',
  'ไทย',
  '👩‍👩‍👧',
  'e\u0301',
]
const ODDITIES = ['\u00AD', '\u200B', '\u202E', '\u2066', '\0', '\uD800', '\uFEFF', '\u2028', '\u{10FFFD}']
export const text = fc.string({ unit: one(...PIECES, ...ODDITIES), maxLength: 40, size: 'max' })
/** Mostly long enough for the offsets and lines below, so that most requests are served. */
export const source = fc
  .tuple(text, text, fc.nat(3))
  .map(([a, b, pick]) => (pick ? `${a}${'\nmore words here'.repeat(6)}${b}` : a))
const offset = fc.nat(12)
const line = fc.nat(3)
const length = one(0.01, 1, 7.5, 40, 300, 1_000_000)
const coordinate = one(-1e12, -5, 0, 12.5, 100, 1e12)
const color = one('red', '#0008', 'transparent')
const bias = one('forward', 'backward')
const range = fc.tuple(offset, fc.nat(6)).map(([start, size]) => ({ start, end: start + size }))
const lines = fc.tuple(line, line).map(([from, size]) => ({ from, to: from + size }))
const position = fc.oneof(offset, fc.record({ offset, bias }), fc.record({ line, column: offset }))
const flag = fc.boolean()

const style = sparse({
  bold: flag,
  italic: flag,
  underline: flag,
  strike: flag,
  script: one('sub', 'super'),
  color,
  background: color,
  family: one('serif'),
  size: one(1, 30, 1000),
  tooltip: text,
  weight: one(1, 900),
  letterSpacing: one(-3, 2),
  link: text,
  align: one('center', 'justify'),
  box: fc.record({ width: one(0, 30), height: one(0, 50) }),
})
export const kept = {
  language: one('js', 'python', 'html', 'markdown'),
  filename: one('a.c', 'constructor', '', '__proto__'),
  folds: some(
    merged(fc.record({ startLine: line }), sparse({ endLine: fc.nat(6), collapsed: flag, collapsedText: text })),
  ),
  spans: some(merged(range, style).filter(({ start, end, box }) => !box || start < end)),
}
const viewFields = {
  ...kept,
  width: length,
  font: one('1px serif', 'italic bold 16px Inter', '1000px monospace', { ligatures: true }),
  lineHeight: one<unknown>(0.1, 1.2, 30, 4000, 'normal'),
  wrap: one('word', 'space', 'char', 'none'),
  wrapIndent: one('same', 'indent', 'deep'),
  tabSize: one(1, 256),
  tabStops: some(fc.record({ position: length, align: one('left', 'right', 'center', 'decimal') })),
  align: one('end', 'left', 'right', 'center', 'justify'),
  direction: one('ltr', 'rtl'),
  locale: one('ja', 'zh-Hant', 'th', 'abcd-x', 'en-a'),
  padding: fc.oneof(length, fc.record({ left: length })),
  lineNumbers: one(true, { start: 1e12 }),
  lines,
  maxRows: one(1, 3),
  collapse: sparse({ depth: line, kinds: one(['comment']), lines: some(line) }),
  theme: one('github-dark'),
  offsetUnit: one('codepoint', 'utf8'),
  whiteSpace: one('pre-line', 'break-spaces'),
  wordBreak: one('keep-all', 'break-all'),
  overflowWrap: one('normal', 'anywhere'),
  letterSpacing: one(-20, 0.5, 30),
  wordSpacing: one(-20, 8),
  textIndent: one(12, 5000),
  textTransform: one('uppercase', 'lowercase', 'capitalize'),
  hyphens: one('none', 'auto'),
  textWrap: one('balance'),
}
const withoutLines = Object.fromEntries(
  Object.entries(viewFields).filter(([name]) => !/^(folds|collapse|lines|lineNumbers)$/.test(name)),
)
/** Leaves out the options that mean nothing unless whole words wrap, and are refused. */
function withoutClashes(options: any): object {
  const isClash = (name: string) =>
    options.wrap && options.wrap !== 'word' && /^(wordBreak|hyphens|textWrap|overflowWrap)$/.test(name)
  return Object.fromEntries(Object.entries(options).filter(([name]) => !isClash(name)))
}

export const view = fc
  .oneof(
    { arbitrary: sparse(viewFields), weight: 3 },
    merged(sparse(withoutLines), fc.record({ whiteSpace: one('normal') })),
    merged(sparse(viewFields), fc.record({ width: length, fitText: fc.record({ height: length }) })),
    merged(sparse(withoutLines), fc.record({ preview: one('terminal', 'markdown', 'table', 'notebook', 'auto') })),
  )
  .map(withoutClashes)
const image = sparse({
  format: one('png', 'svg', 'webp', 'jpeg'),
  scale: one(0.01, 1.5, 16),
  color,
  background: color,
  selectedTextColor: color,
  selections: some(range),
  caret: position,
  highlightLines: some(lines),
  svgText: one('text'),
})
const move = fc.record({ offset, bias, direction: one('left', 'right', 'up', 'down', 'rowStart', 'rowEnd') })
const ROUTES: Record<string, fc.Arbitrary<object>> = {
  layout: sparse({ runs: one<unknown>(true, 'styled'), viewport: sparse({ y: coordinate, height: length }) }),
  'model-to-view': fc.record({ positions: some(position), ranges: some(range) }),
  'view-to-model': fc.record({ points: some(fc.record({ x: coordinate, y: coordinate })) }),
  navigate: fc.record({ moves: some(merged(move, sparse({ goalX: coordinate }))) }),
  folds: fc.constant({}),
  render: merged(image, sparse({ viewport: sparse({ x: coordinate, y: coordinate, width: length, height: length }) })),
  thumbnail: merged(image, sparse({ fit: one('all'), size: fc.record({ width: one(1, 200), height: one(1, 90) }) })),
}
export const request = one(...Object.keys(ROUTES)).chain((route) =>
  fc.tuple(fc.constant(route), merged(view, ROUTES[route])),
)

const LENGTHS: Record<string, (text: string) => number> = {
  utf16: (text) => text.length,
  codepoint: (text) => [...text].length,
  utf8: (text) => Buffer.byteLength(text),
}

function hasCrossingFolds(folds: any[], lastLine: number): boolean {
  const ranges = folds.map(({ startLine, endLine = lastLine }) => [startLine, endLine] as const)
  const kept = [...new Map(ranges.filter(([from, to]) => from < to))]
  return kept.some(([from, to]) =>
    kept.some(([laterFrom, laterTo]) => from < laterFrom && laterFrom < to && to < laterTo),
  )
}

/** The codes that the locations in a request earn on this text. It must get one of them, or succeed if there is none. */
export function faultsOf(options: any, text: string): string[] {
  const { spans = [], ranges = [], selections = [], positions = [], moves = [], folds = [], caret = 0 } = options
  const lengthOf = LENGTHS[options.offsetUnit ?? 'utf16']
  const lines = text.split(/\r\n?|\n/)
  const isOutside = (at: any): boolean =>
    at.line === undefined
      ? (at.offset ?? at.end ?? at) > lengthOf(text)
      : at.line >= lines.length || at.column > lengthOf(lines[at.line])
  const namedLines = [
    ...[options.lines ?? {}, ...(options.highlightLines ?? [])].map(({ from = 0 }) => from),
    ...folds.flatMap(({ startLine, endLine = 0 }: any) => [startLine, endLine]),
  ]
  const isBad =
    [...spans, ...ranges, ...selections, ...positions, ...moves, caret].some(isOutside) ||
    namedLines.some((line) => line >= lines.length) ||
    folds.some(({ startLine, endLine }: any) => endLine < startLine)
  return [...(isBad ? ['bad_location'] : []), ...(hasCrossingFolds(folds, lines.length - 1) ? ['crossing_folds'] : [])]
}
