import { PNG } from 'pngjs'
import { LIMITS, type Limits } from '../../src/common/limits.js'
import * as requests from '../../src/contract/requests.js'
import { Engine } from '../../src/engine/engine.js'
import type { JobResult } from '../../src/engine/jobs.js'
import { runJob } from '../../src/worker/replies.js'

const defaults = Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, limit.default])) as Limits

/** An engine in this process, called with requests as a client writes them. */
export async function startEngine({
  fontsDir,
  warmBytes = 1e8,
  ...limits
}: Partial<Limits> & { fontsDir?: string; warmBytes?: number } = {}) {
  const engine = await Engine.start({ fontsDir, warmBytes, limits: { ...defaults, ...limits } })
  const run = (operation: string, { source, id, revision, ...body }: any) => {
    const request = { ...((requests as any)[`${operation}Request`]?.parse(body) ?? body), id, revision }
    const about = operation === 'measure' ? {} : { source: source ?? { text: body.text } }
    return runJob(engine, { operation, request, ...about } as any) as Promise<JobResult>
  }
  const bytes = async (operation: string, body: object) => Buffer.from((await run(operation, body)).body)
  return {
    engine,
    run,
    bytes,
    json: async (operation: string, body: object) => JSON.parse(String(await bytes(operation, body))),
    image: async (operation: string, body: object) => PNG.sync.read(await bytes(operation, body)),
  }
}

/** The mean and the largest difference of two images' channels, each laid on grey so that alpha counts. */
export function difference(a: { data: ArrayLike<number> }, b: { data: ArrayLike<number> }) {
  if (a.data.length !== b.data.length) throw new Error('The images differ in size')
  const onGrey = (data: ArrayLike<number>, at: number) => 128 + ((data[at] - 128) * data[at | 3]) / 255
  let [sum, largest] = [0, 0]
  for (let at = 0; at < a.data.length; at++) {
    if (at % 4 === 3) continue
    const gap = Math.abs(onGrey(a.data, at) - onGrey(b.data, at))
    sum += gap
    largest = Math.max(largest, gap)
  }
  return { mean: sum / (a.data.length * 0.75), largest }
}

/** The box around the pixels that differ from the top left one. */
export function inkOf({ width, height, data }: PNG) {
  const ink = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity, pixels: 0 }
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data.readUInt32BE(4 * (y * width + x)) === data.readUInt32BE(0)) continue
      Object.assign(ink, {
        left: Math.min(ink.left, x),
        top: Math.min(ink.top, y),
        right: Math.max(ink.right, x + 1),
        bottom: y + 1,
      })
      ink.pixels++
    }
  }
  return ink
}

export const pixelAt = ({ width, data }: PNG, x: number, y: number) =>
  data.toString('hex', 4 * (y * width + x), 4 * (y * width + x) + 4)
