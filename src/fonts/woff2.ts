import { createRequire } from 'node:module'

interface Binding {
  onRuntimeInitialized: () => void
  decompress(woff2: Uint8Array): Uint8Array | false
}

// The package's own entry is asynchronous, but a font is first needed in the middle of a layout.
const binding = createRequire(import.meta.url)('wawoff2/build/decompress_binding.js') as Binding
if (!('decompress' in binding))
  await new Promise<void>((resolve) => ((binding as Binding).onRuntimeInitialized = resolve))

/** The bytes as a plain font file, which is all that HarfBuzz reads. */
export function withoutWoff2(bytes: Buffer): Buffer {
  if (bytes.toString('latin1', 0, 4) !== 'wOF2') return bytes
  const plain = binding.decompress(bytes)
  if (!plain) throw new Error('it is not a valid WOFF2 file')
  // The result is a view of the decoder's memory.
  return Buffer.from(plain)
}
