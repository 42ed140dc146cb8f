// Uploaded fonts: the store holds the files, and an engine is sent one only when it says that it lacks it.
import { checkLimit, type Limits } from '../../common/limits.js'
import { fontIdOf, fontNotFound, isFontId, type UploadedFontReply } from '../../contract/font-uploads.js'
import type { JobResult } from '../../engine/jobs.js'
import type { FontHead, FontStore } from '../../store/store.js'

function replyOf(id: string, { faces, expiresAt }: FontHead): UploadedFontReply {
  return { id, faces: JSON.parse(faces) as UploadedFontReply['faces'], expiresAt: new Date(expiresAt).toISOString() }
}

export class UploadedFonts {
  /** Reads under way, so that a crowd of requests for a new font fetches and holds its file once. */
  private readonly reading = new Map<string, Promise<Uint8Array | undefined>>()

  constructor(
    private readonly store: FontStore,
    private readonly limits: Limits,
  ) {}

  /** `describe` has an engine look at the file, which nothing in this process does. */
  async add(file: Uint8Array, owner: string, describe: () => Promise<JobResult>): Promise<UploadedFontReply> {
    const { store, limits } = this
    const id = await fontIdOf(file)
    const [known] = await store.touch([id], owner)
    if (known) return replyOf(id, known)
    const { faces } = JSON.parse(Buffer.from((await describe()).body).toString()) as UploadedFontReply
    const head = await store.add(id, owner, { faces: JSON.stringify(faces), file }, limits.storedFonts)
    if (!head) checkLimit(limits, 'storedFonts', Infinity, 'Delete one, or wait for one to expire.')
    return replyOf(id, head!)
  }

  async describe(id: string, owner: string): Promise<UploadedFontReply> {
    return replyOf(id, (await this.heads([id], owner))[0])
  }

  async delete(id: string, owner: string): Promise<void> {
    if (!isFontId(id) || !(await this.store.delete(id, owner))) throw fontNotFound(id)
  }

  /**
   * Extends the fonts' lives, and throws unless the owner has them all. Every request that names a font comes through
   * here, because an engine that has it from another owner would use it without asking.
   */
  async check(ids: string[], owner: string): Promise<void> {
    if (ids.length === 0) return
    const bytes = (await this.heads(ids, owner)).reduce((sum, head) => sum + head.bytes, 0)
    checkLimit(this.limits, 'fontBytes', bytes, 'Name fewer in fonts.')
  }

  async files(ids: string[], owner: string): Promise<Record<string, Uint8Array>> {
    return Object.fromEntries(await Promise.all(ids.map(async (id) => [id, await this.read(id, owner)] as const)))
  }

  private async heads(ids: string[], owner: string): Promise<FontHead[]> {
    for (const id of ids) if (!isFontId(id)) throw fontNotFound(id)
    return (await this.store.touch(ids, owner)).map((head, index) => {
      if (!head) throw fontNotFound(ids[index])
      return head
    })
  }

  private async read(id: string, owner: string): Promise<Uint8Array> {
    const key = `${owner} ${id}`
    const pending = this.reading.get(key) ?? this.store.read(id, owner).finally(() => this.reading.delete(key))
    this.reading.set(key, pending)
    const file = await pending
    if (!file) throw fontNotFound(id)
    return file
  }
}
