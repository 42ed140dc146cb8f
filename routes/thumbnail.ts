import { thumbnailRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerImage } from '../src/server/work/text-operations.js'

export const thumbnail = defineRoute({
  method: 'POST',
  url: '/v1/thumbnail',
  operationId: 'thumbnail',
  tag: 'Images',
  summary: 'Draw a thumbnail',
  description: 'Draws the top of the text, or all of it as a minimap, in an image of exactly the size asked for.',
  request: thumbnailRequest,
  example: { text: '# Notes\n\nBuy **milk**.\n', filename: 'notes.md', size: { width: 160, height: 120 } },
  reply: 'image',
  takes: 'text',
  handle: (call, services) => answerImage('thumbnail', call, services),
})
