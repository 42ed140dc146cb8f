import { tagOf, type Functions, type HarfBuzzModules } from './instance.js'

const WRITABLE_MEMORY = 2

function subsetWith(
  hb: Functions,
  memory: WebAssembly.Memory,
  source: SubsetSource,
  codePoints: Iterable<number>,
): Uint8Array {
  const { bytes, index, variations } = source
  hb._initialize()
  const address = hb.malloc(bytes.length)
  if (!address) return new Uint8Array()
  new Uint8Array(memory.buffer).set(bytes, address)
  const face = hb.hb_face_create(hb.hb_blob_create(address, bytes.length, WRITABLE_MEMORY, 0, 0), index)
  const input = hb.hb_subset_input_create_or_fail()
  const wanted = hb.hb_subset_input_unicode_set(input)
  for (const codePoint of codePoints) hb.hb_set_add(wanted, codePoint)
  for (const [tag, value] of variations) hb.hb_subset_input_pin_axis_location(input, face, tagOf(tag), value)
  const subset = hb.hb_subset_or_fail(face, input)
  if (!subset) return new Uint8Array()
  const written = hb.hb_face_reference_blob(subset)
  return new Uint8Array(memory.buffer, hb.hb_blob_get_data(written, 0), hb.hb_blob_get_length(written)).slice()
}

interface SubsetSource {
  bytes: Uint8Array
  index: number
  variations: readonly (readonly [tag: string, value: number])[]
}

/**
 * The font with only these characters, and a variable one fixed at its variations. It is empty if the font allows no
 * subset. Each call has an instance of its own, so no font can touch another's and no memory stays behind.
 */
export function subsetFont(modules: HarfBuzzModules, source: SubsetSource, codePoints: Iterable<number>): Uint8Array {
  const { exports } = new WebAssembly.Instance(modules.get('harfbuzz-subset'))
  return subsetWith(exports as Functions, (exports as { memory: WebAssembly.Memory }).memory, source, codePoints)
}
