// HarfBuzz's WebAssembly, driven directly. The package's own wrapper has one instance for the whole process, whose
// memory can never shrink and in which a hostile font would lie beside everyone else's.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'

/** HarfBuzz's C functions by name. All of them take and return numbers. */
export type Functions = Record<string, (...values: number[]) => number>

/** A function for HarfBuzz to call, with a letter for each parameter: `i` for an integer and `f` for a float. */
export type Callback = [parameters: string, call: (...values: number[]) => void]

interface Exports {
  memory: WebAssembly.Memory
  __indirect_function_table: { grow(count: number): number; set(index: number, value: unknown): void }
}

const PAGE = 0x10000
const SCRATCH_BYTES = 8192

export const tagOf = (text: string): number =>
  (text.charCodeAt(0) << 24) | (text.charCodeAt(1) << 16) | (text.charCodeAt(2) << 8) | text.charCodeAt(3)

/** Compiles each of HarfBuzz's modules when it is first needed. */
export class HarfBuzzModules {
  private readonly compiled = new Map<string, WebAssembly.Module>()

  get(name: 'harfbuzz' | 'harfbuzz-subset'): WebAssembly.Module {
    let module = this.compiled.get(name)
    if (!module) {
      const file = createRequire(import.meta.url).resolve(`harfbuzzjs/dist/${name}.wasm`)
      this.compiled.set(name, (module = new WebAssembly.Module(readFileSync(file))))
    }
    return module
  }
}

/** A table holds only WebAssembly's functions, so this makes a module that exports the one function that it imports. */
function asWebAssembly([parameters, call]: Callback): unknown {
  const types = Array.from(parameters, (letter) => (letter === 'f' ? 0x7d : 0x7f))
  const section = (id: number, ...entry: number[]): number[] => [id, entry.length + 1, 1, ...entry]
  const name = [1, 0x66]
  const bytes = [
    ...[0, 0x61, 0x73, 0x6d, 1, 0, 0, 0],
    ...section(1, 0x60, types.length, ...types, 0),
    ...section(2, ...name, ...name, 0, 0),
    ...section(7, ...name, 0, 0),
  ]
  const module = new WebAssembly.Module(Uint8Array.from(bytes))
  return (new WebAssembly.Instance(module, { f: { f: call } }).exports as { f: unknown }).f
}

/** One HarfBuzz with a memory of its own. Nothing in it is freed by hand: it all goes when the instance is dropped. */
export class HarfBuzz {
  readonly call: Functions
  /** Room for the arguments and results of one call. */
  readonly scratch: number
  readonly buffer: number
  /** Views of the memory, which any call may replace. */
  bytes!: Uint8Array
  units!: Uint16Array
  ints!: Int32Array
  floats!: Float32Array
  private readonly exports: Exports
  private readonly languages = new Map<string, number>()

  constructor(
    readonly modules: HarfBuzzModules,
    private readonly maxBytes = Infinity,
  ) {
    const stop = (): never => {
      throw new Error('HarfBuzz gave up')
    }
    const { exports } = new WebAssembly.Instance(modules.get('harfbuzz'), {
      env: {
        emscripten_resize_heap: (bytes: number) => this.grow(bytes >>> 0),
        _abort_js: stop,
        _setitimer_js: stop,
        _emscripten_runtime_keepalive_clear: stop,
      },
      wasi_snapshot_preview1: { proc_exit: stop },
    })
    this.exports = exports as Exports
    this.call = exports as Functions
    this.makeViews()
    this.call.__wasm_call_ctors()
    this.scratch = this.call.malloc(SCRATCH_BYTES)
    this.buffer = this.call.hb_buffer_create()
  }

  /** Copies the bytes in for good, and gives their address. */
  keep(bytes: Uint8Array): number {
    const address = this.call.malloc(bytes.length)
    this.bytes.set(bytes, address)
    return address
  }

  languageOf(tag: string): number {
    let language = this.languages.get(tag)
    if (language === undefined) {
      language = this.call.hb_language_from_string(this.keep(Buffer.from(tag)), tag.length)
      this.languages.set(tag, language)
    }
    return language
  }

  /** HarfBuzz's object for a set of callbacks, each named as in its `hb_draw_funcs_set_…_func`. */
  callbacks(kind: 'draw' | 'paint', callbacks: Record<string, Callback>): number {
    const table = this.exports.__indirect_function_table
    const functions = this.call[`hb_${kind}_funcs_create`]()
    for (const [name, callback] of Object.entries(callbacks)) {
      const index = table.grow(1)
      table.set(index, asWebAssembly(callback))
      this.call[`hb_${kind}_funcs_set_${name}_func`](functions, index, 0, 0)
    }
    return functions
  }

  /** If it told HarfBuzz that memory had run out, HarfBuzz would go on and give wrong results. */
  private grow(wanted: number): boolean {
    if (wanted > this.maxBytes) throw new Error('it needs too much memory')
    const { length } = this.bytes
    this.exports.memory.grow(Math.ceil((Math.max(wanted, length + 4 * PAGE) - length) / PAGE))
    this.makeViews()
    return true
  }

  private makeViews(): void {
    const { buffer } = this.exports.memory
    this.bytes = new Uint8Array(buffer)
    this.units = new Uint16Array(buffer)
    this.ints = new Int32Array(buffer)
    this.floats = new Float32Array(buffer)
  }
}
