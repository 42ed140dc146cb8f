// What a cell's outputs hold, in versions 3 and 4 of the format, and which form of each is shown.
import type { Fields, Json } from './json.js'

/** `values` are strings or lists of them in the JSON. `count` is that of the execution whose result it is. */
export type Output = { count?: number } & (
  | { kind: 'text' | 'stderr' | 'traceback' | 'markdown' | 'html'; values: number[]; label?: string }
  | { kind: 'other'; label: string; start: number }
)

/** Version 3 keeps an output's forms beside its other fields, under short names. */
const OLD_TYPES = new Map([
  ['text', 'text/plain'],
  ['html', 'text/html'],
  ['latex', 'text/latex'],
  ['markdown', 'text/markdown'],
  ['png', 'image/png'],
  ['jpeg', 'image/jpeg'],
  ['svg', 'image/svg+xml'],
  ['pdf', 'application/pdf'],
  ['javascript', 'application/javascript'],
  ['json', 'application/json'],
])

/** Longer HTML is a program or a picture, not a text. */
const MAX_HTML_UNITS = 200_000
/** What Python prints for an object that has only a richer form. */
const STAND_IN = /^[[\s]*"<[\w.]+(?: object| at 0x| size )/
const MAX_LABEL = 80

/** Writes to one stream that follow each other are one output, so that a progress bar can overwrite itself. */
export function* outputsOf(json: Json, list: number | undefined): Generator<Output> {
  let stream: { kind: 'text' | 'stderr'; values: number[] } | undefined
  for (const at of json.items(list)) {
    const fields = json.fields(at)
    const type = json.string(fields.get('output_type'))
    const kind = json.string(fields.get('name') ?? fields.get('stream')) === 'stderr' ? 'stderr' : 'text'
    const text = type === 'stream' ? fields.get('text') : undefined
    if (stream && (text === undefined || stream.kind !== kind)) {
      yield stream
      stream = undefined
    }
    if (text !== undefined) (stream ??= { kind, values: [] }).values.push(text)
    else {
      const output = type === 'error' || type === 'pyerr' ? errorOf(json, fields) : displayOf(json, fields)
      if (output) yield { ...output, count: json.integer(fields.get('execution_count') ?? fields.get('prompt_number')) }
    }
  }
  if (stream) yield stream
}

function errorOf(json: Json, fields: Fields): Output | undefined {
  const lines = [...json.items(fields.get('traceback'))]
  const values = lines.length > 0 ? lines : [fields.get('ename'), fields.get('evalue')].filter((at) => at !== undefined)
  return values.length > 0 ? { kind: 'traceback', values } : undefined
}

function displayOf(json: Json, fields: Fields): Output | undefined {
  const forms = json.fields(fields.get('data'))
  for (const [name, at] of fields) if (OLD_TYPES.has(name)) forms.set(OLD_TYPES.get(name)!, at)
  const [plain, html] = [forms.get('text/plain'), forms.get('text/html')]
  const markdown = forms.get('text/markdown')
  const rich = [...forms.keys()].filter((type) => type !== 'text/plain')
  const picture = rich.find((type) => type.startsWith('image/'))
  const widget = rich.find((type) => type.startsWith('application/vnd.jupyter.widget'))
  const other = (type: string): Output => ({
    kind: 'other',
    label: labelOf(json, type, forms),
    start: forms.get(type)!,
  })
  if (picture ?? widget) return other((picture ?? widget)!)

  const hasText = plain !== undefined && (rich.length === 0 || !STAND_IN.test(json.text.slice(plain, plain + 200)))
  const markup = html === undefined ? '' : json.text.slice(html, json.endOf(html))
  if (html !== undefined && markup.length <= MAX_HTML_UNITS && (!hasText || markup.includes('class=\\"dataframe')))
    return { kind: 'html', values: [html], label: 'text/html' }
  if (markdown !== undefined) return { kind: 'markdown', values: [markdown] }
  if (hasText) return { kind: 'text', values: [plain] }
  if (forms.has('text/latex')) return { kind: 'markdown', values: [forms.get('text/latex')!] }
  return rich.length > 0 ? other(rich[0]) : undefined
}

/** A PNG's size is in its first 24 bytes. */
function labelOf(json: Json, type: string, forms: Fields): string {
  const at = forms.get(type)!
  const header = type === 'image/png' && /"(iVBORw0KGg[A-Za-z\d+/]{22})/.exec(json.text.slice(at, at + 64))?.[1]
  if (!header) return type.slice(0, MAX_LABEL).replace(/\s/g, ' ')
  const bytes = new DataView(Uint8Array.from(atob(header), (byte) => byte.charCodeAt(0)).buffer)
  return `${type}, ${bytes.getUint32(16)} × ${bytes.getUint32(20)}`
}
