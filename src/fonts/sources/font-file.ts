import { readFileSync } from 'node:fs'
import { unpackFont } from '../files/unpack.js'
import { GlyphDrawer } from '../harfbuzz/drawing.js'
import { LoadedFile } from '../harfbuzz/font.js'
import { HarfBuzz, type HarfBuzzModules } from '../harfbuzz/instance.js'

/** The way to a font file. It holds none of the file, so whoever keeps it keeps no memory from being freed. */
export interface FontFile {
  /** Tells files apart within a context. */
  readonly key: string
  /** Whether every glyph is known to draw, so that none need be checked. */
  readonly isBundled: boolean
  /** Loads the file if need be. `work` must not keep it. */
  use<Result>(work: (file: LoadedFile) => Result): Result
}

export const MAX_FILE_BYTES = 512 << 20

/** What HarfBuzz may gather beside the files: it keeps a plan for each set of features that it has shaped with. */
const MAX_WORKING_BYTES = 16 << 20

/** Files on disk, each read into one shared HarfBuzz when a character first needs it. */
export class DiskFiles {
  private hb: HarfBuzz | undefined
  private drawer: GlyphDrawer | undefined
  private readonly loaded = new Map<string, LoadedFile>()
  private fileBytes = 0

  constructor(
    private readonly modules: HarfBuzzModules,
    private readonly isBundled: boolean,
    private readonly maxFileBytes = Infinity,
  ) {}

  get bytes(): number {
    return this.hb?.bytes.length ?? 0
  }

  /** `pathOf` is called only if the file is read. */
  file(key: string, pathOf: () => string): FontFile {
    return { key, isBundled: this.isBundled, use: (work) => work(this.loaded.get(key) ?? this.load(key, pathOf())) }
  }

  /** WebAssembly's memory never shrinks, so the one way to give some back is to start again. */
  trim(): void {
    if (this.fileBytes <= this.maxFileBytes && this.bytes - this.fileBytes <= MAX_WORKING_BYTES) return
    this.hb = this.drawer = undefined
    this.loaded.clear()
    this.fileBytes = 0
  }

  private load(key: string, path: string): LoadedFile {
    const hb = (this.hb ??= new HarfBuzz(this.modules))
    const file = new LoadedFile(
      hb,
      (this.drawer ??= new GlyphDrawer(hb)),
      unpackFont(readFileSync(path), MAX_FILE_BYTES),
    )
    this.loaded.set(key, file)
    this.fileBytes += file.length
    return file
  }
}
