// What goes into an engine and what comes out. All of it is plain data, so that it can cross to another process.
import type { Limits } from '../common/limits.js'
import type { Warning } from '../contract/replies.js'
import type * as Requests from '../contract/requests.js'
import type { ViewOptions } from '../contract/view-options.js'

export interface EngineSettings {
  fontsDir?: string
  limits: Limits
  /** About how much memory an engine may spend on stored documents that it keeps open. */
  warmBytes: number
}

/** A stored snapshot or change, which only engines can read. */
interface HistoryEntry {
  revision: string
  data: string
}

export interface StoredSource {
  id: string
  revision: string
  /** Sent only after the engine has answered `Cold`: what leads to `revision` from its `since`, or from nothing. */
  history?: { snapshot?: HistoryEntry; changes: HistoryEntry[] }
}

export type Source =
  | { text: string }
  /** A JSON string in UTF-8, of which only the quotes have been checked. */
  | { quotedText: Uint8Array }
  | { file: Uint8Array; charset?: string }
  | { stored: StoredSource }

/** The validated request of each operation on a text. A request's own `text`, `document` and `version` are not read. */
export interface TextOperations {
  layout: Requests.LayoutRequest
  modelToView: Requests.ModelToViewRequest
  viewToModel: Requests.ViewToModelRequest
  navigate: Requests.NavigateRequest
  folds: ViewOptions
  render: Requests.RenderOptions
  thumbnail: Requests.ThumbnailOptions
  /** Gives the snapshot to store as `entry`, and keeps the document open under this id and revision. */
  createDocument: Requests.CreateDocumentRequest & { id: string; revision: string }
  /** Gives the change to store as `entry`. The open document moves to `revision`, whether or not that is then stored. */
  editDocument: Requests.EditDocumentRequest & { revision: string }
  readDocument: Requests.ReadDocumentRequest
  /** Gives a snapshot of a stored document as `entry`, to compact its log with. */
  snapshotDocument: object
}

export type TextJob = {
  [Name in keyof TextOperations]: {
    operation: Name
    source: Source
    request: TextOperations[Name]
    /** Warnings to give along with the engine's own. */
    warnings?: Warning[]
  }
}[keyof TextOperations]

export interface MeasureJob {
  operation: 'measure'
  request: Requests.MeasureRequest
  /** Where its first text stands in the whole batch, so that an error names the right one. */
  firstIndex?: number
}

export type Job =
  | ((TextJob | MeasureJob) & {
      /** Sent only after the engine has answered `Cold`: the uploaded fonts that it asked for, by id. */
      fontFiles?: Record<string, Uint8Array>
    })
  /** Gives `{faces}`, or refuses the file. */
  | { operation: 'describeFont'; file: Uint8Array }
  | { operation: 'fonts' | 'languages' | 'themes' }

export interface JobResult {
  /** JSON text or an image. A document's JSON lacks `id`, `version` and `expiresAt`, which only the store knows. */
  body: string | Uint8Array
  contentType: string
  /** A JSON body has these in it already. */
  warnings: Warning[]
  /** The encoding that a file was read in. */
  encoding?: string
  entry?: string
  /** What an image's reply says of how it was made, by header name in lower case. */
  headers?: Record<string, string>
  /** Milliseconds spent in each stage. */
  stages: Record<string, number>
  /** Hits and misses of each cache during the job. */
  caches: Record<string, [hits: number, misses: number]>
}

/** The engine lacks something that the job names: the uploaded `fonts`, or else the stored document at that revision. */
export interface Cold {
  cold: true
  /** The revision that it has, if any. */
  since?: string
  fonts?: string[]
}
