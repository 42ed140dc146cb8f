// The engine's operations in the caller's own process, behind the client's methods.
import type * as z from 'zod'
import { GalleyError } from '../client/error.js'
import type { CallOptions, RenderedImage, Replies, Requests } from '../client/types.js'
import { GalleyError as Refusal, invalidField } from '../common/errors.js'
import { checkLimit, LIMITS, type Limits } from '../common/limits.js'
import { fontIdOf, fontIdsIn, fontNotFound } from '../contract/font-uploads.js'
import * as schemas from '../contract/requests.js'
import { checkCharset, checkSource, problemOf, validate, type Fields, type SourceFields } from '../contract/validate.js'
import { Engine } from '../engine/engine.js'
import type { Job, Outcome, Source, Values } from '../engine/jobs.js'

export interface GalleyOptions {
  /** A folder of font files, as the server's `GALLEY_FONTS_DIR`. */
  fontsDir?: string
  /** In place of the server's default limits. */
  limits?: Partial<Limits>
}

type FileBody = Requests['addFont']

const SCHEMAS = {
  render: schemas.renderRequest,
  thumbnail: schemas.thumbnailRequest,
  layout: schemas.layoutRequest,
  modelToView: schemas.modelToViewRequest,
  viewToModel: schemas.viewToModelRequest,
  navigate: schemas.navigateRequest,
  folds: schemas.foldsRequest,
}

/** An added font lasts until it is deleted. */
const NEVER = '9999-12-31T23:59:59.999Z'

async function bytesOf(file: FileBody, path: string): Promise<Uint8Array> {
  if (file instanceof Uint8Array) return file
  if (file instanceof ArrayBuffer) return new Uint8Array(file)
  if (file instanceof Blob) return new Uint8Array(await file.arrayBuffer())
  throw invalidField(path, 'Give bytes: a Uint8Array, an ArrayBuffer or a Blob')
}

function limitsOf(given: Partial<Limits>): Limits {
  const limits = Object.fromEntries(Object.entries(LIMITS).map(([name, limit]) => [name, limit.default])) as Limits
  for (const [name, value] of Object.entries(given)) {
    if (!(name in limits))
      throw new TypeError(`limits.${name} is not a limit. They are ${Object.keys(limits).join(', ')}.`)
    if (value === undefined) continue
    if (!Number.isSafeInteger(value) || value < 1) throw new TypeError(`limits.${name} must be a whole number from 1.`)
    limits[name as keyof Limits] = value
  }
  return limits
}

const withWarnings = <Value>({ value, warnings }: Outcome & { value: Value }): Value =>
  warnings.length > 0 ? { ...value, warnings } : value

/** It has the client's methods for images, geometry, fonts and catalogues. A refusal rejects with `GalleyError`. */
class Galley {
  readonly #engine: Engine
  readonly #limits: Limits
  readonly #fonts = new Map<string, { file: Uint8Array; reply: Replies['addFont'] }>()
  /** An engine runs one job at a time. */
  #turn: Promise<unknown> = Promise.resolve()

  constructor(engine: Engine, limits: Limits) {
    this.#engine = engine
    this.#limits = limits
  }

  render(request: Requests['render'], call?: CallOptions): Promise<RenderedImage> {
    return this.#image('render', request, call)
  }

  thumbnail(request: Requests['thumbnail'], call?: CallOptions): Promise<RenderedImage> {
    return this.#image('thumbnail', request, call)
  }

  /** The size of the view, and where each row starts and ends. */
  async layout(request: Requests['layout'], call?: CallOptions): Promise<Replies['layout']> {
    const { value, warnings } = await this.#onText('layout', request, call)
    return { ...value, warnings }
  }

  /** The sizes of many texts. */
  async measure(request: Requests['measure'], call?: CallOptions): Promise<Replies['measure']> {
    const { value, warnings } = await this.#run(call, async () => {
      const options = await validate(schemas.measureRequest, request, this.#limits)
      const units = options.texts.reduce(
        (sum, entry) => sum + (typeof entry === 'string' ? entry : entry.text).length,
        0,
      )
      checkLimit(this.#limits, 'bodyBytes', units)
      return { operation: 'measure', request: options } as const
    })
    return { ...value, warnings }
  }

  /** Where offsets and ranges lie, in pixels. */
  async modelToView(request: Requests['modelToView'], call?: CallOptions): Promise<Replies['modelToView']> {
    return withWarnings(await this.#onText('modelToView', request, call))
  }

  /** The caret nearest to each point. */
  async viewToModel(request: Requests['viewToModel'], call?: CallOptions): Promise<Replies['viewToModel']> {
    return withWarnings(await this.#onText('viewToModel', request, call))
  }

  /** Where the arrow keys take a caret. */
  async navigate(request: Requests['navigate'], call?: CallOptions): Promise<Replies['navigate']> {
    return withWarnings(await this.#onText('navigate', request, call))
  }

  async folds(request: Requests['folds'], call?: CallOptions): Promise<Replies['folds']> {
    return withWarnings(await this.#onText('folds', request, call))
  }

  /** Adds a TTF, OTF, TTC, WOFF or WOFF2 file. A request then names its `id` in `fonts`. */
  async addFont(given: FileBody, call?: CallOptions): Promise<Replies['addFont']> {
    let file = new Uint8Array(0)
    const { value } = await this.#run(call, async () => {
      // A copy, since the caller may reuse its buffer.
      file = new Uint8Array(await bytesOf(given, 'body'))
      checkLimit(this.#limits, 'fontBytes', file.length)
      return { operation: 'describeFont', file } as const
    })
    const id = await fontIdOf(file)
    return this.#refusing(call, () => {
      if (!this.#fonts.has(id)) checkLimit(this.#limits, 'storedFonts', this.#fonts.size + 1, 'Delete one first.')
      const reply = { id, faces: value.faces, expiresAt: NEVER }
      this.#fonts.set(id, { file, reply })
      return structuredClone(reply)
    })
  }

  getFont(id: string, call?: CallOptions): Promise<Replies['getFont']> {
    return this.#refusing(call, () => structuredClone(this.#fontWith(id).reply))
  }

  deleteFont(id: string, call?: CallOptions): Promise<void> {
    return this.#refusing(call, () => void this.#fonts.delete(this.#fontWith(id).reply.id))
  }

  async fonts(call?: CallOptions): Promise<Replies['fonts']> {
    return structuredClone((await this.#run(call, () => ({ operation: 'fonts' }) as const)).value)
  }

  async languages(call?: CallOptions): Promise<Replies['languages']> {
    return structuredClone((await this.#run(call, () => ({ operation: 'languages' }) as const)).value)
  }

  async themes(call?: CallOptions): Promise<Replies['themes']> {
    return structuredClone((await this.#run(call, () => ({ operation: 'themes' }) as const)).value)
  }

  async #image(operation: 'render' | 'thumbnail', request: object, call?: CallOptions): Promise<RenderedImage> {
    const { value, warnings, encoding } = await this.#onText(operation, request, call)
    // The engine's own bytes may lie in memory that its next picture reuses.
    return { ...value, bytes: new Uint8Array(value.bytes), warnings, encoding, version: undefined }
  }

  #onText<Name extends keyof typeof SCHEMAS>(
    operation: Name,
    request: object,
    call?: CallOptions,
  ): Promise<Outcome<Name>> {
    const outcome = this.#run(call, async (): Promise<Job> => {
      const { file, ...fields } = request as Fields & { file?: FileBody }
      const charset = file ? checkCharset(fields.charset) : undefined
      if (file) delete fields.charset
      if (file && 'name' in file && typeof file.name === 'string') fields.filename ??= file.name
      const options = await validate(SCHEMAS[operation] as z.ZodType<SourceFields>, fields, this.#limits)
      checkSource(options, Boolean(file))
      if (options.document !== undefined)
        throw new Refusal('not_found', 'Only a server stores documents. Give text or a file.')
      const source: Source = file ? { file: await bytesOf(file, 'file'), charset } : { text: options.text! }
      checkLimit(this.#limits, 'bodyBytes', 'file' in source ? source.file.length : Buffer.byteLength(source.text))
      return { operation, source, request: options } as Job
    })
    return outcome as Promise<Outcome<Name>>
  }

  #run<Name extends keyof Values>(
    call: CallOptions | undefined,
    prepare: () => (Job & { operation: Name }) | Promise<Job & { operation: Name }>,
  ): Promise<Outcome<Name>> {
    const outcome = this.#turn.then(() =>
      this.#refusing(call, async () => {
        const job = await prepare()
        const files = ('request' in job ? fontIdsIn(job.request) : []).map(
          (id) => [id, this.#fontWith(id).file] as const,
        )
        checkLimit(
          this.#limits,
          'fontBytes',
          files.reduce((sum, [, file]) => sum + file.length, 0),
        )
        // With its fonts at hand and no stored document, a job is never cold.
        return (await this.#engine.run(
          files.length > 0 ? { ...job, fontFiles: Object.fromEntries(files) } : job,
        )) as Outcome<Name>
      }),
    )
    this.#turn = outcome.catch(() => {}).then(() => {})
    return outcome
  }

  /** Gives the engine's refusals as the client does. */
  async #refusing<Result>(call: CallOptions | undefined, work: () => Result | Promise<Result>): Promise<Result> {
    call?.signal?.throwIfAborted()
    try {
      return await work()
    } catch (error) {
      throw error instanceof Refusal ? new GalleyError(problemOf(error.code, error.message, error.errors)) : error
    }
  }

  #fontWith(id: string): { file: Uint8Array; reply: Replies['addFont'] } {
    const font = this.#fonts.get(id)
    if (!font) throw fontNotFound(id)
    return font
  }
}

export type { Galley }

/** Galley in this process. It starts no process and no server, and does not keep the event loop alive. */
export async function createGalley({ fontsDir, limits: given = {} }: GalleyOptions = {}): Promise<Galley> {
  const limits = limitsOf(given)
  // It opens no stored documents.
  return new Galley(await Engine.start({ fontsDir, limits, warmBytes: 1 }), limits)
}
