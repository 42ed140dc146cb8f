import { LRUCache } from 'lru-cache'
import type { Cold, StoredSource } from '../jobs.js'
import type { OpenDocument } from '../scene/open-document.js'
import { readSnapshot, replayChange } from './stored-format.js'

/** The stored documents that this engine has open. Any of them can be opened again from the store. */
export class WarmDocuments {
  readonly counts = { hits: 0, misses: 0 }
  private readonly documents: LRUCache<string, { open: OpenDocument; revision: string }>

  constructor(budget: number) {
    // One that is larger than the whole budget is kept alone, or every request for it would start from nothing.
    this.documents = new LRUCache({
      maxSize: budget,
      sizeCalculation: ({ open }) => Math.min(budget, Math.ceil(open.bytes)),
    })
  }

  get bytes(): number {
    return this.documents.calculatedSize
  }

  /** Takes the document out at the revision asked for. `keep` puts it back, unless it was left half changed. */
  take({ id, revision, history }: StoredSource): OpenDocument | Cold {
    const warm = this.documents.get(id)
    const isCurrent = warm?.revision === revision
    if (!history) this.counts[isCurrent ? 'hits' : 'misses']++
    if (!isCurrent && !(history && (history.snapshot ?? warm))) return { cold: true, since: warm?.revision }
    this.documents.delete(id)
    if (isCurrent) return warm.open
    const open = history?.snapshot ? readSnapshot(history.snapshot.data) : warm!.open
    for (const { data } of history?.changes ?? []) replayChange(open, data)
    return open
  }

  keep(id: string, revision: string, open: OpenDocument): void {
    open.release()
    this.documents.set(id, { open, revision })
  }
}
