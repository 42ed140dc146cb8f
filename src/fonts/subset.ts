import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import type { FontFile } from './font-file.js'

/** HarfBuzz's C functions, all of which take and return integers but for an axis's value. */
type Subsetter = Record<string, (...values: number[]) => number> & { memory: { buffer: ArrayBuffer } }

declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object
  Instance: new (module: object) => { exports: Subsetter }
}

const WRITABLE_MEMORY = 2
const WEIGHT_AXIS = Buffer.from('wght').readUInt32BE()

let subsetter: Subsetter | undefined

function load(): Subsetter {
  const wasm = readFileSync(createRequire(import.meta.url).resolve('harfbuzzjs/dist/harfbuzz-subset.wasm'))
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(wasm))
  exports._initialize?.()
  return exports
}

/** The font with only these characters, and a variable one fixed at `weight`. It is empty if the font allows no subset. */
export function subsetFont(file: FontFile, weight: number | undefined, codePoints: Iterable<number>): Uint8Array {
  const hb = (subsetter ??= load())
  const bytes = file.read()
  const pointer = hb.malloc(bytes.length)
  new Uint8Array(hb.memory.buffer).set(bytes, pointer)
  const blob = hb.hb_blob_create(pointer, bytes.length, WRITABLE_MEMORY, 0, 0)
  const face = hb.hb_face_create(blob, file.index)
  const input = hb.hb_subset_input_create_or_fail()
  const wanted = hb.hb_subset_input_unicode_set(input)
  for (const codePoint of codePoints) hb.hb_set_add(wanted, codePoint)
  if (weight !== undefined) hb.hb_subset_input_pin_axis_location(input, face, WEIGHT_AXIS, weight)
  const subset = hb.hb_subset_or_fail(face, input)
  let result = new Uint8Array()
  if (subset) {
    const written = hb.hb_face_reference_blob(subset)
    const start = hb.hb_blob_get_data(written, 0)
    result = new Uint8Array(hb.memory.buffer, start, hb.hb_blob_get_length(written)).slice()
    hb.hb_blob_destroy(written)
    hb.hb_face_destroy(subset)
  }
  hb.hb_subset_input_destroy(input)
  hb.hb_face_destroy(face)
  hb.hb_blob_destroy(blob)
  hb.free(pointer)
  return result
}
