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

const TYPICAL_ROW_BYTES = 140
const HEAD_BYTES = 256

/** The same as `JSON.stringify`, which takes several times as long over thousands of rows. */
function layoutJson({ rows, ...totals }: Values['layout'], warnings: Warning[]): Uint8Array {
  const out = new JsonWriter(HEAD_BYTES + TYPICAL_ROW_BYTES * rows.length)
  out.text(`${JSON.stringify(totals).slice(0, -1)},"rows":[`)
  for (let index = 0; index < rows.length; index++) {
    const row = rows[index]
    out.count(index === 0 ? FIRST_INDEX : NEXT_INDEX, row.index)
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
  }
  out.text(`${rows.length > 0 ? '}' : ''}],"warnings":${JSON.stringify(warnings)}}`)
  return out.bytes
}

function headersOf({ preview, fontSize, origin }: Image): Record<string, string> | undefined {
  if ((preview ?? fontSize ?? origin) === undefined) return undefined
  return {
    ...(preview && { 'galley-preview': preview }),
    ...(fontSize && { 'galley-font-size': String(fontSize) }),
    ...(origin && { 'galley-origin': `${origin.x},${origin.y}` }),
  }
}

export async function runJob(engine: Engine, job: Job): Promise<JobResult | Cold> {
  const outcome = await engine.run(job)
  if ('cold' in outcome) return outcome
  const { value, warnings, encoding, entry, stages, caches } = outcome
  if ('contentType' in value) {
    const { bytes: body, contentType } = value
    return { body, contentType, headers: headersOf(value), warnings, encoding, entry, stages, caches }
  }
  const hasWarnings = warnings.length > 0 || 'sizes' in value
  const body =
    'rows' in value ? layoutJson(value, warnings) : JSON.stringify(hasWarnings ? { ...value, warnings } : value)
  return { body, contentType: JSON_TYPE, warnings, encoding, entry, stages, caches }
}
