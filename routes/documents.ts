import * as z from 'zod'
import { documentReply, editDocumentReply, readDocumentReply } from '../src/contract/replies.js'
import { createDocumentRequest, editDocumentRequest, readDocumentRequest } from '../src/contract/requests.js'
import { sendDocument } from '../src/server/replies/results.js'
import { defineRoute } from '../src/server/route.js'
import { takeSource } from '../src/server/work/text-operations.js'

export const createDocument = defineRoute({
  method: 'POST',
  url: '/v1/documents',
  operationId: 'createDocument',
  tag: 'Documents',
  summary: 'Store a text',
  description: 'Other routes then take its id as `document`, in place of the text.',
  request: createDocumentRequest,
  example: { text: 'def greet():\n    print("Hello")\n', filename: 'greet.py' },
  reply: documentReply,
  status: 201,
  takes: 'text',
  async handle(call, { documents }) {
    const { options, warnings, caller, ticket, reply } = call
    const source = takeSource(call)!
    const created = await documents.create(caller.owner, { source, request: options, warnings }, ticket)
    sendDocument(reply.header('location', `/v1/documents/${created.id}`), created)
  },
})

export const readDocument = defineRoute({
  method: 'GET',
  url: '/v1/documents/:id',
  operationId: 'readDocument',
  tag: 'Documents',
  summary: 'Read a stored document',
  request: readDocumentRequest,
  reply: readDocumentReply,
  async handle({ request, options, caller, ticket, reply }, { documents }) {
    const ref = { id: request.params.id, owner: caller.owner }
    sendDocument(reply, await documents.query(ref, { operation: 'readDocument', request: options }, ticket))
  },
})

export const editDocument = defineRoute({
  method: 'PATCH',
  url: '/v1/documents/:id',
  operationId: 'editDocument',
  tag: 'Documents',
  summary: 'Edit a stored document',
  description: 'Stored folds and spans move with the text. A refused change changes nothing.',
  request: editDocumentRequest,
  example: { version: 1, edits: [{ start: 4, end: 9, text: 'welcome' }], view: { width: 400 } },
  reply: editDocumentReply,
  async handle({ request, options, caller, ticket, reply }, { documents }) {
    sendDocument(reply, await documents.edit(request.params.id, caller.owner, options, ticket))
  },
})

export const deleteDocument = defineRoute({
  method: 'DELETE',
  url: '/v1/documents/:id',
  operationId: 'deleteDocument',
  tag: 'Documents',
  summary: 'Delete a stored document',
  request: z.strictObject({}),
  reply: 'empty',
  status: 204,
  async handle({ request, caller, reply }, { documents }) {
    await documents.delete({ id: request.params.id, owner: caller.owner })
    reply.send()
  },
})
