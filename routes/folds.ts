import { foldsReply } from '../src/contract/replies.js'
import { foldsRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerText } from '../src/server/work/text-operations.js'

export const folds = defineRoute({
  method: 'POST',
  url: '/v1/folds',
  operationId: 'folds',
  tag: 'Geometry',
  summary: 'Detect folds',
  description: 'Gives the detected folds merged with those sent. The list can be sent back as `folds`.',
  request: foldsRequest,
  example: { text: 'function f() {\n  return 1\n}\n', language: 'javascript' },
  reply: foldsReply,
  takes: 'text',
  handle: (call, services) => answerText('folds', call, services),
})
