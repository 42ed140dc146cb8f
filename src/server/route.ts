// What a file in routes/ declares. The same declaration serves the route and documents it.
import type { FastifyReply, FastifyRequest } from 'fastify'
import type { z } from 'zod'
import type { Caller } from './access/access.js'
import type { Input } from './intake/input.js'
import type { Ticket } from './work/jobs.js'
import type { Services } from './services.js'

/** One request, authorised and validated. */
export interface Call<Options> extends Input<Options> {
  request: FastifyRequest<{ Params: { id: string } }>
  reply: FastifyReply
  caller: Caller
  ticket: Ticket
}

export interface Route<Options = unknown> {
  method: 'GET' | 'POST' | 'PATCH' | 'DELETE'
  url: string
  operationId: string
  tag: 'Geometry' | 'Images' | 'Documents' | 'Fonts' | 'Catalogues' | 'Operations'
  summary: string
  description?: string
  /** The options, which come from a JSON body, the query string or both. */
  request: z.ZodType<Options>
  /** Options that work, to show in the reference. */
  example?: Record<string, unknown>
  /** A schema means JSON. */
  reply: z.ZodType | 'image' | 'text' | 'empty'
  status?: number
  /** The kind of file that the body may be. With `text`, any body but JSON is one. With `font`, any body is. */
  takes?: 'text' | 'font'
  /** Whether a signed URL may stand in for an API key. */
  takesSignature?: boolean
  /** A probe needs no key, has no rate limit, is logged only at `debug`, and is answered during shutdown. */
  isProbe?: boolean
  handle(call: Call<Options>, services: Services): Promise<void> | void
}

/** Infers the type of `handle`'s options from the schema. */
export function defineRoute<Options>(route: Route<Options>): Route {
  return route
}
