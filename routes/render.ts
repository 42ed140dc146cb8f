import { renderRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerImage } from '../src/server/work/text-operations.js'

export const render = defineRoute({
  method: 'POST',
  url: '/v1/render',
  operationId: 'render',
  tag: 'Images',
  summary: 'Draw a text',
  description: 'Draws the whole view, or its `viewport`, as PNG, SVG, WebP or JPEG.',
  request: renderRequest,
  example: { text: 'const answer = 42\n', language: 'typescript', lineNumbers: true, padding: 12, scale: 2 },
  reply: 'image',
  takes: 'text',
  handle: (call, services) => answerImage('render', call, services),
})
