import { modelToViewReply } from '../src/contract/replies.js'
import { modelToViewRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerText } from '../src/server/work/text-operations.js'

export const modelToView = defineRoute({
  method: 'POST',
  url: '/v1/model-to-view',
  operationId: 'modelToView',
  tag: 'Geometry',
  summary: 'Find where offsets and ranges lie',
  description: 'Gives a caret for each position and rectangles for each range.',
  request: modelToViewRequest,
  example: {
    text: 'The quick brown fox',
    width: 100,
    positions: [4, { line: 0, column: 12 }],
    ranges: [{ start: 4, end: 15 }],
  },
  reply: modelToViewReply,
  takes: 'text',
  handle: (call, services) => answerText('modelToView', call, services),
})
