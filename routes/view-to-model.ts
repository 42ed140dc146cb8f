import { viewToModelReply } from '../src/contract/replies.js'
import { viewToModelRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerText } from '../src/server/work/text-operations.js'

export const viewToModel = defineRoute({
  method: 'POST',
  url: '/v1/view-to-model',
  operationId: 'viewToModel',
  tag: 'Geometry',
  summary: 'Find the offsets at points',
  description: 'Gives the nearest caret to each point, and what lies under it.',
  request: viewToModelRequest,
  example: { text: 'The quick brown fox', width: 100, points: [{ x: 30, y: 25 }] },
  reply: viewToModelReply,
  takes: 'text',
  handle: (call, services) => answerText('viewToModel', call, services),
})
