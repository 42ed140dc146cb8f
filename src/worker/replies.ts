// Turns an engine's typed outcomes into the bytes and headers of replies.
import type { Row, Warning } from '../contract/replies.js'
import type { Engine } from '../engine/engine.js'
import type { Cold, Image, Job, JobResult, Values } from '../engine/jobs.js'
import { JsonWriter, phrase, type Phrase } from './json-writer.js'

const JSON_TYPE = 'application/json; charset=utf-8'

const key = (name: keyof Row): Phrase => phrase(`,"${name}":`)
const [LINE, START, END, X, Y] = [key('line'), key('start'), key('end'), key('x'), key('y')]
const [WIDTH, HEIGHT, BASELINE] = [key('width'), key('height'), key('baseline')]
const [FIRST_INDEX, NEXT_INDEX] = [phrase('{"index":'), phrase('},{"index":')]
const [SOFT, HARD, LAST] = ['soft', 'hard', 'end'].map((kind) => phrase(`,"break":"${kind}"`))

/** More than a layout's totals take. */
const HEAD_BYTES = 512

/** Writes a layout as `JSON.stringify` would, which takes several times as long over thousands of rows. */
class LayoutWriter {
  private hasRows = false

  constructor(private readonly out: JsonWriter) {
    out.restart(HEAD_BYTES)
  }

  readonly takeRow = (row: Row): void => {
    const { out } = this
    out.count(this.hasRows ? NEXT_INDEX : FIRST_INDEX, row.index)
    out.count(LINE, row.line)
    out.count(START, row.start)
    out.count(END, row.end)
    out.pixels(X, row.x)
    out.pixels(Y, row.y)
    out.pixels(WIDTH, row.width)
    out.pixels(HEIGHT, row.height)
    out.pixels(BASELINE, row.baseline)
    out.phrase(row.break === 'soft' ? SOFT : row.break === 'hard' ? HARD : LAST)
    const { fold, cell, runs } = row
    if (fold ?? cell ?? runs) out.text(`,${JSON.stringify({ fold, cell, runs }).slice(1, -1)}`)
    this.hasRows = true
  }

  finish(layout: Values['layout'], warnings: Warning[]): Uint8Array {
    this.out.text(`${this.hasRows ? '}' : ''}],"warnings":${JSON.stringify(warnings)}}`)
    // Its list of rows is empty, and comes last.
    this.out.prepend(JSON.stringify(layout).slice(0, -2))
    return this.out.bytes
  }
}

function headersOf({ preview, fontSize, origin }: Image): Record<string, string> | undefined {
  if ((preview ?? fontSize ?? origin) === undefined) return undefined
  return {
    ...(preview && { 'galley-preview': preview }),
    ...(fontSize && { 'galley-font-size': String(fontSize) }),
    ...(origin && { 'galley-origin': `${origin.x},${origin.y}` }),
  }
}

/** The body may lie in the writer's memory, and lasts until that is used again. */
export async function runJob(engine: Engine, job: Job, out = new JsonWriter()): Promise<JobResult | Cold> {
  const layout = new LayoutWriter(out)
  const outcome = await engine.run(job, layout.takeRow)
  if ('cold' in outcome) return outcome
  const { value, warnings, encoding, entry, stages, caches } = outcome
  if ('contentType' in value) {
    const { bytes: body, contentType } = value
    return { body, contentType, headers: headersOf(value), warnings, encoding, entry, stages, caches }
  }
  const hasWarnings = warnings.length > 0 || 'sizes' in value
  const body =
    'rows' in value ? layout.finish(value, warnings) : JSON.stringify(hasWarnings ? { ...value, warnings } : value)
  return { body, contentType: JSON_TYPE, warnings, encoding, entry, stages, caches }
}
