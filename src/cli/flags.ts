// The flags of `galley render` that stand for fields of the API.
import { UsageError } from './usage-error.js'

export interface Flag {
  field: string
  /** How the help names its value. A switch has none. */
  value?: string
  short?: string
  help: string
  /** Where the flag is not written as the field is in a query string. It gives nothing for a value that it cannot read. */
  convert?: (text: string) => object | undefined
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

export const FLAGS: Record<string, Flag> = {
  format: { field: 'format', value: 'FORMAT', help: 'png, svg, webp or jpeg (default: by the extension, or png)' },
  width: { field: 'width', short: 'w', value: 'PIXELS', help: 'wrap to this width (default: as wide as the text)' },
  font: { field: 'font', short: 'f', value: 'CSS', help: 'as "bold 16px Inter" (default: "14px monospace")' },
  theme: { field: 'theme', short: 't', value: 'NAME', help: 'the colours (default: github-light)' },
  language: {
    field: 'language',
    short: 'l',
    value: 'NAME',
    help: "what to highlight as (default: by the file's name)",
  },
  'line-numbers': { field: 'lineNumbers', short: 'n', help: 'show line numbers and fold markers' },
  padding: { field: 'padding', short: 'p', value: 'PIXELS', help: 'space around the text' },
  scale: { field: 'scale', short: 's', value: 'FACTOR', help: '2 for a high-density screen' },
  wrap: { field: 'wrap', value: 'MODE', help: 'word (default), space, char or none' },
  'wrap-indent': { field: 'wrapIndent', value: 'MODE', help: 'none (default), same, indent or deep' },
  'line-height': { field: 'lineHeight', value: 'SIZE', help: 'pixels, or up to 4 a multiple of the font size' },
  'tab-size': { field: 'tabSize', value: 'SPACES', help: 'the distance between tab stops (default: 8)' },
  align: { field: 'align', value: 'SIDE', help: 'start (default), end, left, right, center or justify' },
  direction: { field: 'direction', value: 'DIR', help: 'auto (default), ltr or rtl' },
  locale: { field: 'locale', value: 'TAG', help: 'for Han glyph forms and line breaks (default: en)' },
  lines: { field: 'lines', value: 'RANGE', convert: lineRange, help: 'only these lines, from 1: 7, 10-20 or 10-' },
  highlight: { field: 'highlightLines', value: 'RANGES', convert: lineRanges, help: 'mark lines, from 1: 3,8-10' },
  'max-rows': { field: 'maxRows', value: 'COUNT', help: 'stop after so many rows, with an ellipsis' },
  collapse: {
    field: 'collapse',
    value: 'WHAT',
    convert: collapse,
    help: 'a depth from 0, or of code,comment,imports,region',
  },
  color: { field: 'color', value: 'CSS', help: "the colour of the text (default: the theme's)" },
  background: { field: 'background', value: 'CSS', help: "a colour, or transparent (default: the theme's)" },
  'svg-text': { field: 'svgText', value: 'MODE', help: 'paths (default), or text that can be selected' },
  thumbnail: { field: 'size', value: 'WxH', convert: size, help: 'a thumbnail of exactly this size, as 320x240' },
  fit: { field: 'fit', value: 'MODE', help: 'what a thumbnail shows: width (the top; default) or all' },
  charset: { field: 'charset', value: 'NAME', help: 'the encoding of the input (default: detected)' },
  filename: { field: 'filename', value: 'NAME', help: 'a name to infer the language from' },
}

/** A flag and its value, as a name and a value of a query string. */
export function toPair(name: string, text: string): [string, string] {
  const { field, convert, help } = FLAGS[name]
  if (!convert) return [field, text]
  const value = convert(text)
  if (!value) throw new UsageError(`--${name}: Cannot read "${text}" (${help})`)
  return [field, JSON.stringify(value)]
}
