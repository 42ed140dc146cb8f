import type { CallOptions, ClientOptions, RenderedImage, Replies, Requests } from './types.js'
import { checkReply, encodeRequest, readImage, type Method } from './wire.js'

const documentPath = (id: string): string => `/v1/documents/${encodeURIComponent(id)}`
const fontPath = (id: string): string => `/v1/fonts/${encodeURIComponent(id)}`

/** One method for each route. A refusal rejects with `GalleyError`; a network failure or an abort, as `fetch` does. */
export class GalleyClient {
  readonly #url: string
  readonly #headers: Record<string, string>
  readonly #fetch: ClientOptions['fetch']

  constructor({ url, apiKey, fetch }: ClientOptions) {
    this.#url = String(url).replace(/\/+$/, '')
    this.#headers = apiKey ? { authorization: `Bearer ${apiKey}` } : {}
    this.#fetch = fetch
  }

  render(request: Requests['render'], call?: CallOptions): Promise<RenderedImage> {
    return this.#image('POST', '/v1/render', request, call)
  }

  thumbnail(request: Requests['thumbnail'], call?: CallOptions): Promise<RenderedImage> {
    return this.#image('POST', '/v1/thumbnail', request, call)
  }

  /** The size of the view, and where each row starts and ends. */
  layout(request: Requests['layout'], call?: CallOptions): Promise<Replies['layout']> {
    return this.#json('POST', '/v1/layout', request, call)
  }

  /** The sizes of many texts, for a virtual list. */
  measure(request: Requests['measure'], call?: CallOptions): Promise<Replies['measure']> {
    return this.#json('POST', '/v1/measure', request, call)
  }

  /** Where offsets and ranges lie, in pixels. */
  modelToView(request: Requests['modelToView'], call?: CallOptions): Promise<Replies['modelToView']> {
    return this.#json('POST', '/v1/model-to-view', request, call)
  }

  /** The caret nearest to each point. */
  viewToModel(request: Requests['viewToModel'], call?: CallOptions): Promise<Replies['viewToModel']> {
    return this.#json('POST', '/v1/view-to-model', request, call)
  }

  /** Where the arrow keys take a caret. */
  navigate(request: Requests['navigate'], call?: CallOptions): Promise<Replies['navigate']> {
    return this.#json('POST', '/v1/navigate', request, call)
  }

  folds(request: Requests['folds'], call?: CallOptions): Promise<Replies['folds']> {
    return this.#json('POST', '/v1/folds', request, call)
  }

  createDocument(request: Requests['createDocument'], call?: CallOptions): Promise<Replies['createDocument']> {
    return this.#json('POST', '/v1/documents', request, call)
  }

  readDocument(
    id: string,
    options: Requests['readDocument'] = {},
    call?: CallOptions,
  ): Promise<Replies['readDocument']> {
    return this.#json('GET', documentPath(id), options, call)
  }

  editDocument(id: string, change: Requests['editDocument'], call?: CallOptions): Promise<Replies['editDocument']> {
    return this.#json('PATCH', documentPath(id), change, call)
  }

  async deleteDocument(id: string, call?: CallOptions): Promise<void> {
    await checkReply(await this.#send('DELETE', documentPath(id), {}, call))
  }

  /** As `render`, but by GET, so that a browser can cache it. */
  renderDocument(id: string, options: Requests['renderDocument'] = {}, call?: CallOptions): Promise<RenderedImage> {
    return this.#image('GET', `${documentPath(id)}/render`, options, call)
  }

  /** As `thumbnail`, but by GET, so that a browser can cache it. */
  thumbnailDocument(
    id: string,
    options: Requests['thumbnailDocument'] = {},
    call?: CallOptions,
  ): Promise<RenderedImage> {
    return this.#image('GET', `${documentPath(id)}/thumbnail`, options, call)
  }

  /** A URL for `<img src>` that needs no key. It starts with this client's `url`. */
  async signDocument(
    id: string,
    request: Requests['signDocument'] = {},
    call?: CallOptions,
  ): Promise<Replies['signDocument']> {
    const signed = await this.#json<Replies['signDocument']>('POST', `${documentPath(id)}/sign`, request, call)
    return { ...signed, url: this.#url + signed.url }
  }

  /** Uploads a TTF, OTF, TTC, WOFF or WOFF2 file. A request then names its `id` in `fonts`. */
  addFont(file: Requests['addFont'], call?: CallOptions): Promise<Replies['addFont']> {
    // A slice of a `File` has no name, which would be sent as `filename`.
    return this.#json('POST', '/v1/fonts', { file: file instanceof Blob ? file.slice(0) : file }, call)
  }

  getFont(id: string, call?: CallOptions): Promise<Replies['getFont']> {
    return this.#json('GET', fontPath(id), {}, call)
  }

  async deleteFont(id: string, call?: CallOptions): Promise<void> {
    await checkReply(await this.#send('DELETE', fontPath(id), {}, call))
  }

  fonts(call?: CallOptions): Promise<Replies['fonts']> {
    return this.#json('GET', '/v1/fonts', {}, call)
  }

  languages(call?: CallOptions): Promise<Replies['languages']> {
    return this.#json('GET', '/v1/languages', {}, call)
  }

  themes(call?: CallOptions): Promise<Replies['themes']> {
    return this.#json('GET', '/v1/themes', {}, call)
  }

  /** Resolves if the server is alive. */
  async health(call?: CallOptions): Promise<void> {
    await this.#json('GET', '/healthz', {}, call)
  }

  /** Resolves if the server is ready for requests. */
  async readiness(call?: CallOptions): Promise<void> {
    await this.#json('GET', '/readyz', {}, call)
  }

  /** In Prometheus's text format. */
  async metrics(call?: CallOptions): Promise<string> {
    const response = await this.#send('GET', '/metrics', {}, call)
    await checkReply(response, 'text/plain')
    return response.text()
  }

  #send(method: Method, path: string, request: object, { signal }: CallOptions = {}): Promise<Response> {
    const { query, headers, body } = encodeRequest(method, request)
    const init = { method, headers: { ...this.#headers, ...headers }, body, signal }
    return (this.#fetch ?? fetch)(this.#url + path + query, init)
  }

  async #json<Reply>(method: Method, path: string, request: object, call?: CallOptions): Promise<Reply> {
    const response = await this.#send(method, path, request, call)
    await checkReply(response, 'application/json')
    return (await response.json()) as Reply
  }

  async #image(method: Method, path: string, request: object, call?: CallOptions): Promise<RenderedImage> {
    const response = await this.#send(method, path, request, call)
    await checkReply(response, 'image/')
    return readImage(response)
  }
}
