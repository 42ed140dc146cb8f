// V8 would decode the bytes into one string and parse that into another. The kernel does both in one pass.
import { invalidField } from '../../common/errors.js'
import { loadKernel } from '../../common/kernel.js'

const WINDOW_BYTES = 2 ** 19
/** The kernel reads and writes this far past its ends. */
const OVERRUN = 32
const PAGE_BYTES = 2 ** 16

interface Kernel {
  memory: WebAssembly.Memory
  stoppedAt: { value: number }
  firstFree(): number
  unquote(start: number, end: number, to: number): number
}

/** Turns JSON strings, given as valid UTF-8 with their quotes, into text. Its memory is fixed, at 1.6 MB. */
export class JsonStringReader {
  private kernel: Kernel | undefined

  /** The first `maxLength` units. The rest is only checked, so that a fault anywhere in it is refused. */
  read(quoted: Uint8Array, maxLength = Infinity): string {
    const kernel = (this.kernel ??= startKernel())
    const memory = Buffer.from(kernel.memory.buffer)
    const input = kernel.firstFree()
    const output = input + WINDOW_BYTES + OVERRUN
    const end = quoted.length - 1
    let text = ''
    let at = 1
    while (at < end) {
      const length = Math.min(WINDOW_BYTES, end - at)
      memory.set(quoted.subarray(at, at + length + OVERRUN), input)
      const written = kernel.unquote(input, input + length, output)
      if (written === 0) break
      text += memory.toString('utf16le', output, Math.min(written, output + 2 * (maxLength - text.length)))
      at += kernel.stoppedAt.value - input
    }
    return at === end ? text : parse(quoted)
  }
}

function startKernel(): Kernel {
  const kernel = new WebAssembly.Instance(loadKernel('json')).exports as Kernel
  kernel.memory.grow(Math.ceil((kernel.firstFree() + 3 * (WINDOW_BYTES + OVERRUN)) / PAGE_BYTES))
  return kernel
}

/** V8's parser names the fault that the kernel stopped at. */
function parse(quoted: Uint8Array): string {
  try {
    return JSON.parse(new TextDecoder().decode(quoted)) as string
  } catch (error) {
    const cause = (error as Error).message.slice(0, 200)
    throw invalidField('body', `Not valid JSON, counting from the start of text: ${cause}`)
  }
}
