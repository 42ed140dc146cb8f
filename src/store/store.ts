// What a store of documents and fonts must do, and how it refuses.
import { GalleyError } from '../common/errors.js'

/** What is known of a stored document without reading its text. Sizes are in UTF-8 bytes. */
export interface DocumentHead {
  version: number
  /** The revision of the current version. */
  revision: string
  owner: string
  /** Milliseconds since the epoch. */
  expiresAt: number
  snapshotBytes: number
  logBytes: number
  logLength: number
}

/** A snapshot or a change. The store never looks inside `data`. */
export interface Entry {
  /**
   * A random token for the version that this entry yields. Two writers that race for one version number have different
   * revisions, so the loser's warm state is never mistaken for what was committed.
   */
  revision: string
  data: string
}

/** What a reader applies, in order, to reach the current version. */
export interface History {
  snapshot?: Entry
  changes: Entry[]
}

/**
 * Keeps each document as a snapshot and a log of later changes. Every method is atomic. Those that take an owner throw
 * `not_found`, and change nothing, if the document is absent, expired or another owner's.
 */
export interface DocumentStore {
  /** Stores version 1 under an id that is not in use. */
  create(id: string, owner: string, snapshot: Entry): Promise<DocumentHead>

  /** Extends the document's life, at a cost that does not depend on its size. */
  touch(id: string, owner: string): Promise<DocumentHead>

  /**
   * If `since` is the revision of the snapshot or of a logged change, gives only the later changes; otherwise the
   * snapshot and all of them. Extends the document's life.
   */
  read(id: string, owner: string, since?: string): Promise<{ head: DocumentHead; history: History }>

  /** Logs a change and extends the document's life, or throws `version_conflict` unless `version` is current. */
  append(id: string, owner: string, version: number, change: Entry): Promise<DocumentHead>

  /**
   * Replaces the snapshot, and drops the changes up to and including the one with its revision. Does nothing if the
   * document or that change is gone. The version, revision and expiry stay as they are.
   */
  compact(id: string, snapshot: Entry): Promise<void>

  delete(id: string, owner: string): Promise<void>
}

/** What is known of an uploaded font without reading its file. */
export interface FontHead {
  /** Its faces, as JSON. */
  faces: string
  bytes: number
  /** Milliseconds since the epoch. */
  expiresAt: number
}

export interface StoredFont {
  faces: string
  file: Uint8Array
}

/** Keeps each owner's fonts apart, so that the same file is two fonts when two owners send it. Every method is atomic. */
export interface FontStore {
  /** Stores a font, or extends its life if it is there. Gives nothing if the owner has `maxCount` others. */
  add(id: string, owner: string, font: StoredFont, maxCount: number): Promise<FontHead | undefined>

  /** Extends the life of each, at a cost that does not depend on its size. A gap is a font that the owner lacks. */
  touch(ids: string[], owner: string): Promise<(FontHead | undefined)[]>

  read(id: string, owner: string): Promise<Uint8Array | undefined>

  /** Gives whether it was there. */
  delete(id: string, owner: string): Promise<boolean>
}

export interface Store extends DocumentStore {
  readonly fonts: FontStore

  /** The memory that the store uses, for a metric. */
  storedBytes(): Promise<number>

  close(): Promise<void>
}

const MAX_LOG_LENGTH = 1000
const MIN_LOG_BYTES = 64 * 1024

/** Whether the log is long enough that a fresh snapshot is worth writing. */
export function needsCompaction(head: DocumentHead): boolean {
  return head.logLength >= MAX_LOG_LENGTH || head.logBytes > Math.max(MIN_LOG_BYTES, head.snapshotBytes / 2)
}

/** The same for an absent, expired or foreign document, so that a reply never reveals another owner's ids. */
export function notFound(): GalleyError {
  return new GalleyError('not_found', 'No document has this id; it may have expired. Upload the text again.')
}

export function versionConflict(sent: number, current: number): GalleyError {
  return new GalleyError(
    'version_conflict',
    `version: the document is at version ${current}, not ${sent}. Fetch it again and redo the edit.`,
  )
}

export function storeFull(setting: string): GalleyError {
  return new GalleyError(
    'store_full',
    `The store is full. Delete documents or fonts, wait for some to expire, or raise ${setting}.`,
  )
}
