// Stored documents: the store holds the truth, and an engine's open copy is a cache that is refilled from it.
import { randomBytes } from 'node:crypto'
import { GalleyError } from '../../common/errors.js'
import type { CreateDocumentRequest, EditDocumentRequest } from '../../contract/requests.js'
import type { JobResult, Source, StoredSource, TextJob } from '../../engine/jobs.js'
import { needsCompaction, notFound, versionConflict } from '../../store/store.js'
import type { DocumentHead, DocumentStore, History } from '../../store/store.js'
import type { Ticket, Jobs } from './jobs.js'
import type { Turns } from './turns.js'

/** Warm, then with the changes that the engine lacks, then with everything. */
const ATTEMPTS = 3
const ID = /^[\w-]{22}$/

export interface DocumentRef {
  id: string
  owner: string
  /** Refuse unless the document is at this version. */
  version?: number
}

/** A job that still lacks its source. */
export type Work = Omit<TextJob, 'source'>

export interface DocumentResult {
  result: JobResult
  id: string
  head: DocumentHead
}

function token(bytes: number): string {
  return randomBytes(bytes).toString('base64url')
}

function pinned(head: DocumentHead, version = head.version): DocumentHead {
  if (version !== head.version) throw versionConflict(version, head.version)
  return head
}

function sizeOf({ snapshot, changes }: History): number {
  return changes.reduce((sum, change) => sum + change.data.length, snapshot?.data.length ?? 0)
}

function entryOf({ entry }: JobResult): string {
  if (entry === undefined) throw new Error('The engine gave nothing to store')
  return entry
}

export class Documents {
  private readonly compacting = new Set<string>()

  constructor(
    private readonly store: DocumentStore,
    private readonly jobs: Jobs,
    /** An engine holds one revision of a document, so requests that overlapped would keep undoing each other's. */
    private readonly turns: Turns,
    private readonly onCompactionError: (error: Error) => void,
  ) {}

  async create(
    owner: string,
    job: Pick<TextJob, 'source' | 'warnings'> & { request: CreateDocumentRequest },
    ticket: Ticket,
  ): Promise<DocumentResult> {
    const [id, revision] = [token(16), token(12)]
    const request = { ...job.request, id, revision }
    const result = await this.jobs.run({ ...job, operation: 'createDocument', request }, ticket)
    return { result, id, head: await this.store.create(id, owner, { revision, data: entryOf(result) }) }
  }

  /** Extends the document's life, and throws unless it exists and is at the version asked for. */
  async head({ id, owner, version }: DocumentRef): Promise<DocumentHead> {
    if (!ID.test(id)) throw notFound()
    return pinned(await this.store.touch(id, owner), version)
  }

  query(ref: DocumentRef, work: Work, ticket: Ticket): Promise<DocumentResult> {
    return this.inTurn(ref, () => this.run(ref, work, ticket))
  }

  edit(id: string, owner: string, request: EditDocumentRequest, ticket: Ticket): Promise<DocumentResult> {
    const ref = { id, owner, version: request.version }
    return this.inTurn(ref, async () => {
      const revision = token(12)
      const { result } = await this.run(ref, { operation: 'editDocument', request: { ...request, revision } }, ticket)
      const head = await this.store.append(id, owner, request.version, { revision, data: entryOf(result) })
      if (needsCompaction(head) && !this.compacting.has(id)) void this.compact({ id, owner })
      return { result, id, head }
    })
  }

  async delete({ id, owner }: DocumentRef): Promise<void> {
    if (!ID.test(id)) throw notFound()
    await this.store.delete(id, owner)
  }

  private inTurn<Result>({ id, owner }: DocumentRef, work: () => Promise<Result>): Promise<Result> {
    return this.turns.take(`${owner} ${id}`, work)
  }

  private async run(ref: DocumentRef, work: Work, ticket: Ticket): Promise<DocumentResult> {
    const { id, owner, version } = ref
    let head = await this.head(ref)
    let history: StoredSource['history']
    let since: string | undefined
    for (let attempt = 1; ; attempt++) {
      const source: Source = { stored: { id, revision: head.revision, history } }
      const result = await this.jobs.attempt({ ...work, source } as TextJob, {
        ...ticket,
        bytes: ticket.bytes + (history ? sizeOf(history) : 0),
        documentBytes: head.snapshotBytes + head.logBytes,
        isResumed: attempt > 1,
        since: history?.snapshot ? undefined : since,
      })
      if (!('cold' in result)) return { result, id, head }
      if (attempt === ATTEMPTS) throw new GalleyError('engine_failed', 'No engine could open the document.')
      since = attempt === 1 ? result.since : undefined
      // Another replica may have edited it meanwhile, so the head is taken afresh with the history.
      const read = await this.store.read(id, owner, since)
      head = pinned(read.head, version)
      history = read.history
    }
  }

  /** A failure loses nothing: the log stays as it is, and the next edit tries again. */
  private async compact(ref: DocumentRef): Promise<void> {
    this.compacting.add(ref.id)
    try {
      const { result, head } = await this.query(
        ref,
        { operation: 'snapshotDocument', request: {} },
        { owner: ref.owner, bytes: 0 },
      )
      await this.store.compact(ref.id, { revision: head.revision, data: entryOf(result) })
    } catch (error) {
      this.onCompactionError(error as Error)
    } finally {
      this.compacting.delete(ref.id)
    }
  }
}
