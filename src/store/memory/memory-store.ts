import { notFound, versionConflict, type DocumentHead, type Entry, type History, type Store } from '../store.js'
import { Budget, ENTRY_OVERHEAD_BYTES, settle } from './budget.js'
import { MemoryFonts } from './memory-fonts.js'

const SWEEP_INTERVAL_MS = 60_000

interface StoredDocument {
  owner: string
  version: number
  expiresAt: number
  snapshot: Entry
  snapshotBytes: number
  changes: Entry[]
  logBytes: number
}

/** Keeps documents and fonts in this process, within a budget. */
export class MemoryStore implements Store {
  readonly fonts: MemoryFonts
  private readonly documents = new Map<string, StoredDocument>()
  private readonly budget: Budget
  private readonly sweeper = setInterval(() => this.dropExpired(), SWEEP_INTERVAL_MS).unref()
  /** No document expires before this, which spares a full store from a scan on every refused write. */
  private earliestExpiry = Infinity

  constructor(
    private readonly ttlMs: number,
    budgetBytes: number,
  ) {
    this.budget = new Budget(budgetBytes, () => this.dropExpired())
    this.fonts = new MemoryFonts(ttlMs, this.budget)
  }

  create(id: string, owner: string, snapshot: Entry): Promise<DocumentHead> {
    return settle(() => {
      const snapshotBytes = dataBytes(snapshot)
      this.budget.charge(snapshotBytes + ENTRY_OVERHEAD_BYTES)
      const expiresAt = Date.now() + this.ttlMs
      const document = { owner, version: 1, expiresAt, snapshot, snapshotBytes, changes: [], logBytes: 0 }
      this.documents.set(id, document)
      this.earliestExpiry = Math.min(this.earliestExpiry, expiresAt)
      return headOf(document)
    })
  }

  touch(id: string, owner: string): Promise<DocumentHead> {
    return settle(() => this.extend(this.owned(id, owner)))
  }

  read(id: string, owner: string, since?: string): Promise<{ head: DocumentHead; history: History }> {
    return settle(() => {
      const document = this.owned(id, owner)
      const known = document.changes.findLastIndex((change) => change.revision === since) + 1
      const changes = document.changes.slice(known)
      const isWarm = known > 0 || document.snapshot.revision === since
      return { head: this.extend(document), history: isWarm ? { changes } : { snapshot: document.snapshot, changes } }
    })
  }

  append(id: string, owner: string, version: number, change: Entry): Promise<DocumentHead> {
    return settle(() => {
      const document = this.owned(id, owner)
      if (document.version !== version) throw versionConflict(version, document.version)
      // Making room drops what has expired, which must not be this document.
      this.extend(document)
      const bytes = dataBytes(change)
      this.budget.charge(bytes + ENTRY_OVERHEAD_BYTES)
      document.changes.push(change)
      document.logBytes += bytes
      document.version++
      return headOf(document)
    })
  }

  compact(id: string, snapshot: Entry): Promise<void> {
    return settle(() => {
      const document = this.live(id)
      const covered = (document?.changes.findIndex((change) => change.revision === snapshot.revision) ?? -1) + 1
      if (!document || covered === 0) return
      const changes = document.changes.slice(covered)
      const logBytes = changes.reduce((sum, change) => sum + dataBytes(change), 0)
      const compacted = { ...document, snapshot, snapshotBytes: dataBytes(snapshot), changes, logBytes }
      const growth = footprint(compacted) - footprint(document)
      // The log still yields the same text, so a snapshot that does not fit is no failure.
      if (!this.budget.hasRoomFor(growth) || !this.documents.has(id)) return
      this.budget.usedBytes += growth
      this.documents.set(id, compacted)
    })
  }

  delete(id: string, owner: string): Promise<void> {
    return settle(() => this.drop(id, this.owned(id, owner)))
  }

  storedBytes(): Promise<number> {
    return Promise.resolve(this.budget.usedBytes)
  }

  close(): Promise<void> {
    clearInterval(this.sweeper)
    return Promise.resolve()
  }

  private live(id: string): StoredDocument | undefined {
    const document = this.documents.get(id)
    return document && document.expiresAt >= Date.now() ? document : undefined
  }

  private owned(id: string, owner: string): StoredDocument {
    const document = this.live(id)
    if (document?.owner !== owner) throw notFound()
    return document
  }

  private extend(document: StoredDocument): DocumentHead {
    document.expiresAt = Math.max(document.expiresAt, Date.now() + this.ttlMs)
    return headOf(document)
  }

  private drop(id: string, document: StoredDocument): void {
    this.documents.delete(id)
    this.budget.usedBytes -= footprint(document)
  }

  private dropExpired(): void {
    this.fonts.dropExpired()
    const now = Date.now()
    if (now <= this.earliestExpiry) return
    this.earliestExpiry = Infinity
    for (const [id, document] of this.documents) {
      if (document.expiresAt < now) this.drop(id, document)
      else this.earliestExpiry = Math.min(this.earliestExpiry, document.expiresAt)
    }
  }
}

function dataBytes(entry: Entry): number {
  return Buffer.byteLength(entry.data)
}

function footprint({ snapshotBytes, logBytes, changes }: StoredDocument): number {
  return snapshotBytes + logBytes + (changes.length + 1) * ENTRY_OVERHEAD_BYTES
}

function headOf(document: StoredDocument): DocumentHead {
  const { version, owner, expiresAt, snapshot, snapshotBytes, changes, logBytes } = document
  const { revision } = changes.at(-1) ?? snapshot
  return { version, revision, owner, expiresAt, snapshotBytes, logBytes, logLength: changes.length }
}
