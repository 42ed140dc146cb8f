// Requests and replies as they travel over HTTP.
import type { Problem } from '../contract/problem.js'
import type { Warning } from '../contract/replies.js'
import { GalleyError } from './error.js'
import type { RenderedImage } from './types.js'

export type Method = 'GET' | 'POST' | 'PATCH' | 'DELETE'

interface Encoded {
  query: string
  headers: Record<string, string>
  body?: RequestInit['body']
}

function queryOf(options: object): string {
  const query = new URLSearchParams()
  for (const [name, value] of Object.entries(options)) {
    if (value !== undefined) query.set(name, typeof value === 'string' ? value : JSON.stringify(value))
  }
  const text = query.toString()
  return text && `?${text}`
}

export function encodeRequest(method: Method, request: { file?: object; filename?: string }): Encoded {
  if (method === 'GET' || method === 'DELETE') return { query: queryOf(request), headers: {} }
  const { file, ...options } = request
  if (!file) return { query: '', headers: { 'content-type': 'application/json' }, body: JSON.stringify(options) }
  if ('name' in file && typeof file.name === 'string') options.filename ??= file.name
  // Not the file's own type, or a .json file would be taken for the request.
  return { query: queryOf(options), headers: { 'content-type': 'application/octet-stream' }, body: file as Blob }
}

function hasType(response: Response, type: string): boolean {
  return response.headers.get('content-type')?.startsWith(type) ?? false
}

/** Throws unless the reply is a success of the expected type, as a proxy's sign-in page is not. */
export async function checkReply(response: Response, type?: string): Promise<void> {
  if (response.ok && (type === undefined || hasType(response, type))) return
  const body = await response.text()
  throw new GalleyError(response, hasType(response, 'application/problem+json') ? parseProblem(body) : undefined)
}

function parseProblem(body: string): Problem | undefined {
  try {
    return JSON.parse(body) as Problem
  } catch {
    return undefined
  }
}

/** The header with the details is cut short to fit through proxies, but the other lists every code. */
function warningsOf(headers: Headers): Warning[] {
  const detailed = JSON.parse(headers.get('galley-warning-details') ?? '[]') as Warning[]
  const codes = headers.get('galley-warnings')?.split(/,\s*/) ?? []
  const undetailed = codes.filter((code) => !detailed.some((warning) => warning.code === code))
  return [...detailed, ...undetailed.map((code) => ({ code, detail: '' }))]
}

/** What the headers say of how a picture was made. An option that was not used leaves no field. */
function imageFacts(
  header: (name: string) => string | null | undefined,
): Pick<RenderedImage, 'fontSize' | 'preview' | 'origin'> {
  const [fontSize, preview, origin] = ['galley-font-size', 'galley-preview', 'galley-origin'].map(header)
  const [x, y] = (origin ?? '').split(',').map(Number)
  return {
    ...(fontSize && { fontSize: Number(fontSize) }),
    ...(preview && { preview }),
    ...(origin && { origin: { x, y } }),
  }
}

export async function readImage(response: Response): Promise<RenderedImage> {
  const { headers } = response
  return {
    bytes: new Uint8Array(await response.arrayBuffer()),
    contentType: headers.get('content-type') ?? '',
    warnings: warningsOf(headers),
    encoding: headers.get('galley-encoding') ?? undefined,
    version: Number(headers.get('galley-version')) || undefined,
    ...imageFacts((name) => headers.get(name)),
  }
}
