// The flags of `galley render` that stand for fields of the API.
import { UsageError } from './usage-error.js'

export interface Flag {
  field: string
  /** How the help names its value. A switch has none. */
  value?: string
  short?: string
  help: string
  /** Where the flag is not written as the field is in a query string. It gives nothing for a value that it cannot read. */
  convert?: (text: string) => object | boolean | undefined
}

/** People count lines from 1, as the gutter does. The API counts from 0. */
function lineRange(text: string): { from: number; to?: number } | undefined {
  const [, from, dash, to] = /^([1-9]\d*)(?:(-)([1-9]\d*)?)?$/.exec(text) ?? []
  if (!from) return undefined
  const last = dash ? to : from
  return { from: Number(from) - 1, to: last ? Number(last) - 1 : undefined }
}

function lineRanges(text: string): object | undefined {
  const ranges = text.split(',').map(lineRange)
  return ranges.every((range) => range?.to !== undefined) ? ranges : undefined
}

function collapse(text: string): object | undefined {
  if (/^\d+$/.test(text)) return { depth: Number(text) }
  const kinds = text.split(',')
  return kinds.every((kind) => ['code', 'comment', 'imports', 'region'].includes(kind)) ? { kinds } : undefined
}

function size(text: string): object | undefined {
  const [, width, height] = /^(\d+)x(\d+)$/.exec(text) ?? []
  return width ? { width: Number(width), height: Number(height) } : undefined
}

/** `tnum,kern=0`. A tag alone is 1. */
function tags(text: string): object | undefined {
  const entries = text.split(',').map((entry) => /^\s*([\w ]{4})(?:=(-?[\d.]+))?\s*$/.exec(entry))
  return entries.every(Boolean)
    ? Object.fromEntries(entries.map((match) => [match![1], Number(match![2] ?? 1)]))
    : undefined
}

/** A comma inside brackets, as in `rgb(1, 2, 3)`, parts no colours. */
const colors = (text: string): object => text.split(/,(?![^(]*\))/).map((color) => color.trim())

const flag = (field: string, value: string | undefined, help: string, more?: Partial<Flag>): Flag => ({
  field,
  value,
  help,
  ...more,
})

export const PREVIEWS = ['auto', 'source', 'terminal', 'markdown', 'table', 'notebook']

/** By the heading that the help lists them under. */
export const FLAG_GROUPS: Record<string, Record<string, Flag>> = {
  'What is shown': {
    preview: flag('preview', '[KIND]', 'as readers see it: terminal, markdown, table, notebook or auto'),
    language: flag('language', 'NAME', "what to highlight as (default: by the file's name)", { short: 'l' }),
    filename: flag('filename', 'NAME', 'a name to infer the language from'),
    charset: flag('charset', 'NAME', 'the encoding of the input (default: detected)'),
    delimiter: flag('delimiter', 'TEXT', "what parts a table's cells (default: detected)"),
    lines: flag('lines', 'RANGE', 'only these lines, from 1: 7, 10-20 or 10-', { convert: lineRange }),
    'max-rows': flag('maxRows', 'COUNT', 'stop after so many rows, with an ellipsis'),
    collapse: flag('collapse', 'WHAT', 'a depth from 0, or of code,comment,imports,region', { convert: collapse }),
    'line-numbers': flag('lineNumbers', undefined, 'show line numbers and fold markers', { short: 'n' }),
    highlight: flag('highlightLines', 'RANGES', 'mark lines, from 1: 3,8-10', { convert: lineRanges }),
  },
  Type: {
    font: flag('font', 'CSS', 'as "bold 16px Inter" (default: "14px monospace")', { short: 'f' }),
    features: flag('font.features', 'TAGS', 'OpenType features, as tnum,kern=0', { convert: tags }),
    variations: flag('font.variations', 'TAGS', "a variable font's axes, as wdth=80", { convert: tags }),
    'line-height': flag('lineHeight', 'SIZE', 'pixels, up to 4 a multiple of the font size, or normal'),
    'letter-spacing': flag('letterSpacing', 'PIXELS', 'added after each character'),
    'word-spacing': flag('wordSpacing', 'PIXELS', 'added to each space'),
    'text-transform': flag('textTransform', 'MODE', 'uppercase, lowercase or capitalize'),
    'fit-text': flag('fitText.height', 'HEIGHT', 'with --width: the largest font size that fits'),
    'min-size': flag('fitText.minSize', 'PIXELS', 'the smallest that --fit-text tries (default: 8)'),
    'max-size': flag('fitText.maxSize', 'PIXELS', 'the largest (default: 200)'),
    locale: flag('locale', 'TAG', 'for Han forms, line breaks and hyphens (default: en)'),
  },
  Layout: {
    width: flag('width', 'PIXELS', "wrap to this width (default: the text's, if it is not huge)", { short: 'w' }),
    padding: flag('padding', 'PIXELS', 'space around the text', { short: 'p' }),
    wrap: flag('wrap', 'MODE', 'word (default), space, char or none'),
    'wrap-indent': flag('wrapIndent', 'MODE', 'none (default), same, indent or deep'),
    'white-space': flag('whiteSpace', 'MODE', 'pre-wrap (default), normal, pre-line or break-spaces'),
    'word-break': flag('wordBreak', 'MODE', 'normal (default), keep-all or break-all'),
    'overflow-wrap': flag('overflowWrap', 'MODE', 'break-word (default), normal or anywhere'),
    hyphens: flag('hyphens', 'MODE', 'manual (default), none or auto'),
    'text-wrap': flag('textWrap', 'MODE', 'wrap (default) or balance'),
    'text-indent': flag('textIndent', 'PIXELS', 'before the first row of each paragraph'),
    'tab-size': flag('tabSize', 'SPACES', 'the distance between tab stops (default: 8)'),
    align: flag('align', 'SIDE', 'start (default), end, left, right, center or justify'),
    direction: flag('direction', 'DIR', 'auto (default), ltr or rtl'),
  },
  Picture: {
    format: flag('format', 'FORMAT', 'png, svg, webp or jpeg (default: by the extension, or png)'),
    scale: flag('scale', 'FACTOR', '2 for a high-density screen', { short: 's' }),
    theme: flag('theme', 'NAME', 'the colours (default: github-light)', { short: 't' }),
    color: flag('color', 'CSS', "the colour of the text (default: the theme's)"),
    background: flag('background', 'CSS', "a colour, or transparent (default: the theme's)"),
    'svg-text': flag('svgText', 'MODE', 'paths (default), or text that can be selected'),
    thumbnail: flag('size', 'WxH', 'a thumbnail of exactly this size, as 320x240', { convert: size }),
    fit: flag('fit', 'MODE', 'what a thumbnail shows: width (the top; default) or all'),
  },
  Frame: {
    frame: flag('frame', undefined, 'set it in a window; each flag below implies this'),
    title: flag('frame.title', 'TEXT', "in the title bar (default: the file's name)"),
    backdrop: flag('frame.backdrop', 'CSS', 'a colour, transparent, or a gradient: navy,teal', { convert: colors }),
    margin: flag('frame.margin', 'PIXELS', 'backdrop around the window (default: 48)'),
    radius: flag('frame.radius', 'PIXELS', 'of its corners (default: 10)'),
    shadow: flag('frame.shadow', 'PIXELS', "the shadow's blur, or false"),
    'no-controls': flag('frame.controls', undefined, 'leave out its three buttons', { convert: () => false }),
  },
}

export const FLAGS: Record<string, Flag> = Object.fromEntries(Object.values(FLAG_GROUPS).flatMap(Object.entries<Flag>))

/** A flag and its value, as a name and a value of a query string. */
export function toPair(name: string, text: string): [string, string] {
  const { field, convert, help } = FLAGS[name]
  if (!convert) return [field, text]
  const value = convert(text)
  if (value === undefined) throw new UsageError(`--${name}: Cannot read "${text}" (${help})`)
  return [field, JSON.stringify(value)]
}
