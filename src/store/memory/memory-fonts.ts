import type { FontHead, FontStore, StoredFont } from '../store.js'
import { ENTRY_OVERHEAD_BYTES, settle, type Budget } from './budget.js'

interface KeptFont extends StoredFont {
  expiresAt: number
}

function footprint({ faces, file }: StoredFont): number {
  return file.length + Buffer.byteLength(faces) + ENTRY_OVERHEAD_BYTES
}

export class MemoryFonts implements FontStore {
  private readonly owners = new Map<string, Map<string, KeptFont>>()
  /** No font expires before this, which spares a scan on every upload. */
  private earliestExpiry = Infinity

  constructor(
    private readonly ttlMs: number,
    private readonly budget: Budget,
  ) {}

  add(id: string, owner: string, font: StoredFont, maxCount: number): Promise<FontHead | undefined> {
    return settle(() => {
      const known = this.live(id, owner)
      if (known) return this.extend(known)
      this.dropExpired()
      const fonts = this.owners.get(owner) ?? new Map<string, KeptFont>()
      if (fonts.size >= maxCount) return undefined
      this.budget.charge(footprint(font))
      // A copy, since the file may be part of a larger buffer that would stay alive uncounted.
      const kept = { faces: font.faces, file: new Uint8Array(font.file), expiresAt: Date.now() + this.ttlMs }
      this.owners.set(owner, fonts.set(id, kept))
      this.earliestExpiry = Math.min(this.earliestExpiry, kept.expiresAt)
      return this.extend(kept)
    })
  }

  touch(ids: string[], owner: string): Promise<(FontHead | undefined)[]> {
    return Promise.resolve(ids.map((id) => this.live(id, owner)).map((font) => font && this.extend(font)))
  }

  read(id: string, owner: string): Promise<Uint8Array | undefined> {
    return Promise.resolve(this.live(id, owner)?.file)
  }

  delete(id: string, owner: string): Promise<boolean> {
    const font = this.live(id, owner)
    if (font) this.drop(id, owner, font)
    return Promise.resolve(font !== undefined)
  }

  dropExpired(): void {
    const now = Date.now()
    if (now <= this.earliestExpiry) return
    this.earliestExpiry = Infinity
    for (const [owner, fonts] of this.owners) {
      for (const [id, font] of fonts) {
        if (font.expiresAt < now) this.drop(id, owner, font)
        else this.earliestExpiry = Math.min(this.earliestExpiry, font.expiresAt)
      }
    }
  }

  private live(id: string, owner: string): KeptFont | undefined {
    const font = this.owners.get(owner)?.get(id)
    return font && font.expiresAt >= Date.now() ? font : undefined
  }

  private extend(font: KeptFont): FontHead {
    font.expiresAt = Math.max(font.expiresAt, Date.now() + this.ttlMs)
    return { faces: font.faces, bytes: font.file.length, expiresAt: font.expiresAt }
  }

  private drop(id: string, owner: string, font: KeptFont): void {
    this.owners.get(owner)?.delete(id)
    this.budget.usedBytes -= footprint(font)
  }
}
