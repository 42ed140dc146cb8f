import { LRUCache } from 'lru-cache'
import { GalleyError } from '../../common/errors.js'
import { clamp } from '../../common/geometry.js'
import { readFont, type FontHeader } from '../files/font-header.js'
import { FontFileError } from '../files/sfnt.js'
import { GlyphDrawer } from '../harfbuzz/drawing.js'
import { LoadedFile } from '../harfbuzz/font.js'
import { HarfBuzz, type HarfBuzzModules } from '../harfbuzz/instance.js'
import type { Family } from '../matching/family.js'
import type { FontFile } from './font-file.js'

/** An upload as a request names it. What it says takes the place of what the file says. */
export interface NamedUpload {
  id: string
  family?: string
  weight?: number
  style?: 'normal' | 'italic'
}

export interface UploadedFace {
  family: string
  weight: number
  style: 'normal' | 'italic'
}

interface Upload {
  file: LoadedFile
  headers: FontHeader[]
}

/** Of one file, unpacked. */
const MAX_UPLOAD_BYTES = 32 << 20
/** What HarfBuzz may take for one file, beyond the file. */
const MAX_WORKING_BYTES = 24 << 20
const BUDGET_BYTES = 64 << 20
const MAX_UPLOADS = 64

/** Some makers strip the name from a web font, since `@font-face` gives it one. */
const NO_NAME = 'Unnamed'

const badFont = (reason: string): GalleyError => new GalleyError('bad_font', `The font cannot be used: ${reason}.`)

function explained<Result>(work: () => Result): Result {
  try {
    return work()
  } catch (cause) {
    throw badFont(cause instanceof FontFileError ? cause.message : 'it is damaged, and HarfBuzz failed on it')
  }
}

/** HarfBuzz takes a table that it finds unsound for an empty one, so a damaged font would otherwise draw nothing. */
function checkUsable({ file, headers }: Upload): void {
  for (const index of headers.keys()) {
    const font = file.font(`${index}`, index, [])
    if (font.codePoints.length === 0) throw new FontFileError('its cmap table is damaged, or has no characters')
  }
}

/**
 * The uploaded fonts that were used last. Each lies in a HarfBuzz of its own, so that it can do nothing to another
 * font, and so that all its memory goes when it is dropped.
 */
export class Uploads {
  /** Those that made way for others. */
  private readonly evicted = new LRUCache<string, true>({ max: MAX_UPLOADS })
  private readonly held = new LRUCache<string, Upload>({
    max: MAX_UPLOADS,
    maxSize: BUDGET_BYTES,
    sizeCalculation: ({ file }) => file.hb.bytes.length,
    dispose: (_, id, reason) => reason === 'evict' && this.evicted.set(id, true),
  })

  constructor(private readonly modules: HarfBuzzModules) {}

  get bytes(): number {
    return [...this.held.values()].reduce((sum, { file }) => sum + file.hb.bytes.length, 0)
  }

  describe(bytes: Uint8Array): UploadedFace[] {
    return this.open(bytes).headers.map(({ names, weight, italic }) => ({
      family: names[0],
      weight: clamp(clamp(400, ...weight), 1, 1000),
      style: italic ? 'italic' : 'normal',
    }))
  }

  has(id: string): boolean {
    return this.held.get(id) !== undefined
  }

  add(id: string, bytes: Uint8Array): void {
    if (this.has(id)) return
    // Those that have grown through use are counted again, in their order, before room is made.
    for (const [other, upload] of [...this.held.rentries()] as [string, Upload][]) this.held.set(other, { ...upload })
    this.held.set(id, this.open(bytes))
  }

  /** The families that a request's uploads make, by their names in lower case. */
  familiesOf(uploads: readonly NamedUpload[]): Map<string, Family> {
    const families = new Map<string, Family>()
    for (const upload of uploads) {
      if (!this.has(upload.id) && this.evicted.has(upload.id)) {
        const limit = `${BUDGET_BYTES >> 20} MiB`
        throw new GalleyError('too_large', `Unpacked, the fonts of one request may take ${limit}. Name fewer.`)
      }
      const file = this.fileOf(upload.id)
      for (const [index, { names, ...traits }] of this.get(upload.id).headers.entries()) {
        if (upload.weight) traits.weight = [upload.weight, upload.weight]
        if (upload.style) traits.italic = upload.style === 'italic'
        for (const name of upload.family ? [upload.family] : names) {
          const family = families.get(name.toLowerCase()) ?? { name, key: '\0', source: 'custom', members: [] }
          family.key += `${upload.id}\0${index} ${upload.weight} ${upload.style}\0`
          // As among `@font-face` rules, a later one is tried first.
          family.members.unshift({ ...traits, index, fileFor: () => file })
          families.set(name.toLowerCase(), family)
        }
      }
    }
    return families
  }

  private get(id: string): Upload {
    const upload = this.held.get(id)
    if (upload) return upload
    throw new GalleyError('not_found', `There is no uploaded font ${JSON.stringify(id)}. POST /v1/fonts adds one.`)
  }

  private fileOf(id: string): FontFile {
    const use: FontFile['use'] = (work) => {
      const { file } = this.get(id)
      try {
        return explained(() => work(file))
      } catch (error) {
        // An instance that stopped in the middle of a call cannot be trusted again.
        this.held.delete(id)
        this.evicted.delete(id)
        throw error
      }
    }
    return { key: `\0${id}`, isBundled: false, use }
  }

  private open(bytes: Uint8Array): Upload {
    return explained(() => {
      const given = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
      const { plain, headers } = readFont(given, MAX_UPLOAD_BYTES, NO_NAME)
      const hb = new HarfBuzz(this.modules, plain.length + MAX_WORKING_BYTES)
      const upload = { file: new LoadedFile(hb, new GlyphDrawer(hb), plain), headers }
      checkUsable(upload)
      return upload
    })
  }
}
