// Derived from the server's own schemas, so that the two cannot drift apart.
import type * as z from 'zod'
import type { UploadedFontReply } from '../contract/font-uploads.js'
import type * as replies from '../contract/replies.js'
import type * as requests from '../contract/requests.js'
import type { signReply, signRequest } from '../contract/signed-urls.js'
import type { viewOptions } from '../contract/view-options.js'

export interface ClientOptions {
  /** Where the service is, with a path if it is served under one. */
  url: string | URL
  apiKey?: string
  /** Stands in for the global `fetch`, to add headers, retries or tracing. */
  fetch?: (url: string, init: RequestInit) => Promise<Response>
}

export interface CallOptions {
  signal?: AbortSignal
}

export interface RenderedImage {
  bytes: Uint8Array<ArrayBuffer>
  contentType: string
  warnings: replies.Warning[]
  /** The encoding in which a file was read. */
  encoding?: string
  /** The version of the stored document that was drawn. */
  version?: number
  /** The font size that `fitText` chose. */
  fontSize?: number
  /** What `preview` showed the text as. */
  preview?: string
  /** Where the view's top left lies in a picture with a `frame`, in CSS pixels. */
  origin?: { x: number; y: number }
}

/** The options that every route about a text takes. */
export type ViewOptions = z.input<typeof viewOptions>

interface Sources {
  text: string
  /** The id of a stored document. */
  document: string
  /** Refuse the request unless the stored document is at this version. */
  version: number
  /** Bytes in any encoding. The name of a `File` is the default `filename`. */
  file: Blob | ArrayBuffer | Uint8Array
  /** The encoding of `file`. By default it is detected. */
  charset: string
}

type Only<Needed extends keyof Sources, Optional extends keyof Sources = never> = Pick<Sources, Needed> &
  Partial<Pick<Sources, Optional> & Record<Exclude<keyof Sources, Needed | Optional>, never>>

type Content = Only<'text'> | Only<'file', 'charset'>
type Options<Schema> = Omit<z.input<Schema>, keyof Sources>
type About<Schema> = Options<Schema> & (Content | Only<'document', 'version'>)

/** What each method takes. */
export interface Requests {
  render: About<typeof requests.renderRequest>
  thumbnail: About<typeof requests.thumbnailRequest>
  layout: About<typeof requests.layoutRequest>
  measure: z.input<typeof requests.measureRequest>
  modelToView: About<typeof requests.modelToViewRequest>
  viewToModel: About<typeof requests.viewToModelRequest>
  navigate: About<typeof requests.navigateRequest>
  folds: About<typeof requests.foldsRequest>
  createDocument: Options<typeof requests.createDocumentRequest> & Content
  readDocument: z.input<typeof requests.readDocumentRequest>
  editDocument: z.input<typeof requests.editDocumentRequest>
  renderDocument: z.input<typeof requests.renderOptions> & { version?: number }
  thumbnailDocument: z.input<typeof requests.thumbnailOptions> & { version?: number }
  addFont: Sources['file']
  signDocument: Omit<z.input<typeof signRequest>, 'route' | 'options'> &
    (
      | { route?: 'render'; options?: Requests['renderDocument'] }
      | { route: 'thumbnail'; options?: Requests['thumbnailDocument'] }
    )
}

/** What each method gives, where that is JSON. */
export interface Replies {
  layout: replies.LayoutReply
  measure: replies.MeasureReply
  modelToView: replies.ModelToViewReply
  viewToModel: replies.ViewToModelReply
  navigate: replies.NavigateReply
  folds: replies.FoldsReply
  createDocument: replies.DocumentReply
  readDocument: replies.ReadDocumentReply
  editDocument: replies.EditDocumentReply
  signDocument: z.output<typeof signReply>
  addFont: UploadedFontReply
  getFont: UploadedFontReply
  fonts: z.output<typeof replies.fontsReply>
  languages: z.output<typeof replies.languagesReply>
  themes: z.output<typeof replies.themesReply>
}
