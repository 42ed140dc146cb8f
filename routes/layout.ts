import { layoutReply } from '../src/contract/replies.js'
import { layoutRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerText } from '../src/server/work/text-operations.js'

export const layout = defineRoute({
  method: 'POST',
  url: '/v1/layout',
  operationId: 'layout',
  tag: 'Geometry',
  summary: 'Break a text into rows',
  description: 'Gives the size of the view and, for each row, its offsets and its box.',
  request: layoutRequest,
  example: { text: 'The quick brown fox jumps over the lazy dog.', width: 160, font: '16px Inter' },
  reply: layoutReply,
  takes: 'text',
  handle: (call, services) => answerText('layout', call, services),
})
