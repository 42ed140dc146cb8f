// What goes into an engine and what comes out. All of it is plain data, so that it can cross to another process.
import type { Point } from '../common/geometry.js'
import type { Limits } from '../common/limits.js'
import type { UploadedFontReply } from '../contract/font-uploads.js'
import type * as Replies from '../contract/replies.js'
import type { Warning } from '../contract/replies.js'
import type * as Requests from '../contract/requests.js'
import type { ViewOptions } from '../contract/view-options.js'
import type { PreviewName } from '../formats/preview.js'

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
  | { operation: 'fonts' }
  | { operation: 'languages' }
  | { operation: 'themes' }

export interface Image {
  bytes: Uint8Array
  contentType: string
  /** What `preview` showed the text as, if it was asked for. */
  preview?: PreviewName
  /** The font size that `fitText` chose. */
  fontSize?: number
  /** Where the view's top left lies in a `frame`. */
  origin?: Point
}

/** A reply without its warnings, which the result has. */
type Body<Reply> = Omit<Reply, 'warnings'>

/** A document's reply without what only the store knows. */
type DocumentBody<Reply> = Omit<Reply, 'warnings' | 'id' | 'version' | 'expiresAt'>

/** What each operation gives. */
export interface Values {
  layout: Body<Replies.LayoutReply>
  modelToView: Body<Replies.ModelToViewReply>
  viewToModel: Body<Replies.ViewToModelReply>
  navigate: Body<Replies.NavigateReply>
  folds: Body<Replies.FoldsReply>
  measure: Body<Replies.MeasureReply>
  render: Image
  thumbnail: Image
  createDocument: DocumentBody<Replies.DocumentReply>
  editDocument: DocumentBody<Replies.EditDocumentReply>
  readDocument: DocumentBody<Replies.ReadDocumentReply>
  snapshotDocument: object
  describeFont: Pick<UploadedFontReply, 'faces'>
  fonts: Replies.FontsReply
  languages: Replies.LanguagesReply
  themes: Replies.ThemesReply
}

/** What an engine tells of a job besides its value. */
interface Report {
  warnings: Warning[]
  /** The encoding that a file was read in. */
  encoding?: string
  /** What the store is to keep. */
  entry?: string
  /** Milliseconds spent in each stage. */
  stages: Record<string, number>
  /** Hits and misses of each cache during the job. */
  caches: Record<string, [hits: number, misses: number]>
}

export interface Outcome<Operation extends keyof Values = keyof Values> extends Report {
  value: Values[Operation]
}

/** An outcome as it is sent over HTTP. */
export interface JobResult extends Report {
  /** An image, or JSON text with the warnings in it. */
  body: string | Uint8Array
  contentType: string
  /** What an image's reply says of how it was made, by header name in lower case. */
  headers?: Record<string, string>
}

/** The engine lacks something that the job names: the uploaded `fonts`, or else the stored document at that revision. */
export interface Cold {
  cold: true
  /** The revision that it has, if any. */
  since?: string
  fonts?: string[]
}
