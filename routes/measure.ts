import { measureReply } from '../src/contract/replies.js'
import { measureRequest } from '../src/contract/requests.js'
import { sendResult } from '../src/server/replies/results.js'
import { defineRoute } from '../src/server/route.js'
import { measureInSlices } from '../src/server/work/measure.js'

export const measure = defineRoute({
  method: 'POST',
  url: '/v1/measure',
  operationId: 'measure',
  tag: 'Geometry',
  summary: 'Measure many texts',
  description: 'Gives the size of each text, in order, as a virtual list needs them.',
  request: measureRequest,
  example: { texts: ['Hello', 'A longer message that wraps', { text: 'A narrow one', width: 60 }], width: 160 },
  reply: measureReply,
  handle: async ({ options, ticket, reply }, { jobs }) =>
    sendResult(reply, await measureInSlices(options, ticket, jobs)),
})
