import { navigateReply } from '../src/contract/replies.js'
import { navigateRequest } from '../src/contract/requests.js'
import { defineRoute } from '../src/server/route.js'
import { answerText } from '../src/server/work/text-operations.js'

export const navigate = defineRoute({
  method: 'POST',
  url: '/v1/navigate',
  operationId: 'navigate',
  tag: 'Geometry',
  summary: 'Move carets as the arrow keys do',
  description: 'Moves follow the screen, and step over hidden text.',
  request: navigateRequest,
  example: { text: 'The quick brown fox', width: 100, moves: [{ offset: 2, direction: 'down' }] },
  reply: navigateReply,
  takes: 'text',
  handle: (call, services) => answerText('navigate', call, services),
})
