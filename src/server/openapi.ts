// The OpenAPI document, made from the same declarations and schemas that serve the requests.
import * as z from 'zod'
import { ERROR_STATUS } from '../common/errors.js'
import { problem } from '../contract/problem.js'
import { IMAGE_TYPES } from './replies/negotiation.js'
import { manifest } from './release.js'
import type { Route } from './route.js'

type Shape = z.core.JSONSchema.JSONSchema

const INTRODUCTION = `${manifest.description}.

Coordinates are CSS pixels from the top left of the view. Offsets count UTF-16 units unless \`offsetUnit\` says
otherwise, and lines and rows count from 0.

A body that is not JSON is the text itself. The options then go in the query string, with dots for nesting and JSON
for lists, as in \`?width=600&collapse.depth=1\`.`

const TAGS: Record<Route['tag'], string> = {
  Images: 'Pictures of a text.',
  Geometry: 'Rows, carets, hits and folds, in the coordinates of the pictures.',
  Documents: 'Send a text once, then edit and query it by id.',
  Fonts: 'Send a font file once, then name it in `fonts`.',
  Catalogues: 'The names that `font`, `language` and `theme` take.',
  Operations: 'For balancers and monitors.',
}

const TEXT = { type: 'string' }
const header = (description: string): object => ({ description, schema: TEXT })
const parameter = (place: string, name: string, description: string): object => ({
  in: place,
  name,
  ...header(description),
})

const HEADERS = {
  'Galley-Version': header('The version of the stored document that was used.'),
  'Galley-Encoding': header('The encoding that a file was read in.'),
  'Galley-Warnings': header('The codes of any warnings, separated by commas.'),
}
const IMAGE_HEADERS = {
  ...HEADERS,
  'Galley-Warning-Details': header('The first warnings, as a JSON list.'),
  'Galley-Preview': header('What `preview` showed the text as.'),
  'Galley-Origin': header("With `frame`: where the view's top left lies in the picture, as `x,y` in CSS pixels."),
  'Galley-Font-Size': header('The font size that `fitText` chose.'),
}

const ID = { ...parameter('path', 'id', 'The id that the document or the font was given.'), required: true }
const CHARSET = parameter('query', 'charset', 'The encoding of a file that has no byte-order mark.')
const CONDITIONAL_PARAMETERS = [
  parameter('header', 'If-None-Match', 'The `ETag` of a copy that the client has.'),
  parameter('query', 'expires', 'Part of a signed URL: when it expires, in seconds since the epoch.'),
  parameter('query', 'signer', 'Part of a signed URL: which keys it stands for.'),
  parameter('query', 'signature', 'Part of a signed URL: the proof that nothing was changed.'),
]

const FILES = { text: 'The text, in any common encoding.', font: 'A TTF, OTF, TTC, WOFF or WOFF2 file.' }

function fileBodies(kind: keyof typeof FILES): object {
  const file = { type: 'string', format: 'binary', description: FILES[kind] }
  return {
    'application/octet-stream': { schema: file },
    'multipart/form-data': { schema: { type: 'object', properties: { file }, required: ['file'] } },
  }
}

/** Replies are described as inputs too, which leaves their objects open to the fields of a later release. */
function shapeOf(schema: z.ZodType): Shape {
  const shape = z.toJSONSchema(schema, {
    io: 'input',
    override: ({ jsonSchema }) => {
      if (jsonSchema.maximum === Number.MAX_SAFE_INTEGER) delete jsonSchema.maximum
      if (jsonSchema.minimum === Number.MIN_SAFE_INTEGER) delete jsonSchema.minimum
      if (jsonSchema.format === 'date-time') delete jsonSchema.pattern
    },
  })
  delete shape.$schema
  return shape
}

function queryParameters({ request, example = {} }: Route): object[] {
  return Object.entries(shapeOf(request).properties ?? {}).map(([name, field]) => {
    const { description, ...schema } = field as Shape
    const value = { schema, example: example[name] }
    const isJson = schema.type === 'object' || schema.type === 'array'
    return { in: 'query', name, description, ...(isJson ? { content: { 'application/json': value } } : value) }
  })
}

function successOf({ reply, tag }: Route): object {
  if (reply === 'empty') return { description: 'Done.' }
  if (reply === 'text') return { description: 'Plain text.', content: { 'text/plain': { schema: TEXT } } }
  if (reply === 'image') {
    const images = Object.values(IMAGE_TYPES).map((type) => [type, { schema: { ...TEXT, format: 'binary' } }] as const)
    return { description: 'The image.', headers: IMAGE_HEADERS, content: Object.fromEntries(images) }
  }
  const headers = tag === 'Geometry' || tag === 'Documents' ? HEADERS : undefined
  return { description: 'The answer.', headers, content: { 'application/json': { schema: shapeOf(reply) } } }
}

function operationOf(route: Route): object {
  const { method, url, operationId, summary, description, example, takes, takesSignature } = route
  const json = { 'application/json': { schema: shapeOf(route.request), example } }
  const hasBody = method === 'POST' || method === 'PATCH'
  return {
    operationId,
    summary,
    description,
    tags: [route.tag],
    security: route.isProbe ? [] : undefined,
    parameters: [
      ...(url.includes(':id') ? [ID] : []),
      ...(hasBody ? [] : queryParameters(route)),
      ...(takes === 'text' ? [CHARSET] : []),
      ...(takesSignature ? CONDITIONAL_PARAMETERS : []),
    ],
    requestBody: hasBody
      ? { required: true, content: { ...(takes !== 'font' && json), ...(takes && fileBodies(takes)) } }
      : undefined,
    responses: {
      [route.status ?? 200]: successOf(route),
      ...(takesSignature && { 304: { description: 'The copy that the client has is current.' } }),
      default: { $ref: '#/components/responses/Problem' },
    },
  }
}

export function openApiDocument(routes: Route[]): object {
  const paths: Record<string, Record<string, object>> = {}
  for (const route of routes) {
    const operations = (paths[route.url.replace(':id', '{id}')] ??= {})
    operations[route.method.toLowerCase()] = operationOf(route)
  }
  const codes = Object.entries(ERROR_STATUS).map(([code, status]) => `${status} \`${code}\``)
  return {
    openapi: '3.1.0',
    info: { title: 'Galley', version: manifest.version, description: INTRODUCTION, license: { name: 'MIT' } },
    tags: Object.entries(TAGS).map(([name, description]) => ({ name, description })),
    // The empty alternative is a server that has no keys.
    security: [{ apiKey: [] }, {}],
    paths,
    components: {
      securitySchemes: { apiKey: { type: 'http', scheme: 'bearer', description: 'One of `GALLEY_API_KEYS`.' } },
      responses: {
        Problem: {
          description: `A refusal or a failure: ${codes.join(', ')}.`,
          headers: { 'Retry-After': header('Seconds to wait, where trying again can help.') },
          content: { 'application/problem+json': { schema: shapeOf(problem) } },
        },
      },
    },
  }
}
