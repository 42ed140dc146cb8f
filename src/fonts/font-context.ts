import { GalleyError } from '../common/errors.js'
import type { GlyphPainter } from '../layout/glyph-painter.js'
import { HarfBuzzModules } from './harfbuzz/instance.js'
import { FontCatalog, type FamilyListing } from './matching/catalog.js'
import type { Family } from './matching/family.js'
import { PainterFactory, type FontChoice } from './painter-factory.js'
import { bundledFamilies } from './sources/bundled.js'
import { readFontsFolder } from './sources/folder.js'
import { DiskFiles } from './sources/font-file.js'
import { Uploads, type NamedUpload, type UploadedFace } from './sources/uploads.js'

export type { FamilyListing, FontChoice, UploadedFace }

/** What one request brings to the choice of fonts. */
export interface FontScope {
  uploads: readonly NamedUpload[]
  warn(code: 'font_substituted', detail: string): void
}

const NO_SCOPE: FontScope = { uploads: [], warn() {} }

/** Enough for all of one CJK family beside the Latin ones. Shaped words and outlines outlast their files. */
const MAX_BUNDLED_BYTES = 24 << 20

/** Every font that a request may name, and all that is known of them. The host's own fonts are not among them. */
export class FontContext {
  /** Changes whenever the fonts of the folder do. */
  readonly fingerprint: string
  private readonly modules = new HarfBuzzModules()
  private readonly bundledFiles = new DiskFiles(this.modules, true, MAX_BUNDLED_BYTES)
  private readonly folderFiles = new DiskFiles(this.modules, false)
  private readonly uploads = new Uploads(this.modules)
  private readonly catalog: FontCatalog
  private readonly painters: PainterFactory

  constructor(folder?: string) {
    const custom = folder === undefined ? { families: [], fingerprint: '' } : readFontsFolder(folder, this.folderFiles)
    this.fingerprint = custom.fingerprint
    this.catalog = new FontCatalog(bundledFamilies(this.bundledFiles), custom.families)
    this.painters = new PainterFactory(this.catalog)
  }

  /** Of lookups of shaped text. */
  get counts(): { hits: number; misses: number } {
    return this.painters.pieces.counts
  }

  /** All that it holds. */
  get bytes(): number {
    return this.bundledFiles.bytes + this.folderFiles.bytes + this.uploads.bytes + this.painters.bytes
  }

  list(): FamilyListing[] {
    return this.catalog.list()
  }

  /** Throws `bad_font` unless the bytes are a font that can be used. It keeps nothing. */
  describeUpload(bytes: Uint8Array): UploadedFace[] {
    return this.uploads.describe(bytes)
  }

  /** Asking counts as a use, so the upload will be the last to make way for another. */
  hasUpload(id: string): boolean {
    return this.uploads.has(id)
  }

  /** `id` must be the same only for the same bytes. Painters from before an eviction work again after this. */
  addUpload(id: string, bytes: Uint8Array): void {
    this.uploads.add(id, bytes)
  }

  /** Throws `unknown_font` unless a family of the list exists, and warns if that is not the first. */
  checkFamilies(names: string[], scope: FontScope = NO_SCOPE): void {
    check(names, this.finderFor(scope), scope)
  }

  /** It checks the families as `checkFamilies` does. The painter keeps the scope's uploads, but never warns. */
  painterFor(choice: FontChoice, scope: FontScope = NO_SCOPE): GlyphPainter {
    // Here, and not as files are read, so that one text cannot keep pushing out its own fonts.
    this.bundledFiles.trim()
    this.folderFiles.trim()
    const familiesNamed = this.finderFor(scope)
    check(choice.family, familiesNamed, scope)
    return this.painters.painterFor(choice, familiesNamed)
  }

  private finderFor({ uploads }: FontScope): (names: string[]) => Family[] {
    const own = this.uploads.familiesOf(uploads)
    return (names) => names.flatMap((name) => own.get(name.toLowerCase()) ?? this.catalog.find(name) ?? [])
  }
}

function check(names: string[], familiesNamed: (names: string[]) => Family[], scope: FontScope): void {
  const first = names.findIndex((name) => familiesNamed([name]).length > 0)
  if (first === 0) return
  const unknown = (first < 0 ? names : names.slice(0, first)).map((name) => JSON.stringify(name)).join(' or ')
  const mend = 'GET /v1/fonts lists the families, and POST /v1/fonts adds one.'
  if (first < 0) throw new GalleyError('unknown_font', `There is no font family ${unknown}. ${mend}`)
  const [{ name }] = familiesNamed([names[first]])
  const used = JSON.stringify(names[first]) + (name.toLowerCase() === names[first].toLowerCase() ? '' : ` (${name})`)
  scope.warn('font_substituted', `There is no font family ${unknown}, so ${used} is used. ${mend}`)
}
