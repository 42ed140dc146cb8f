import * as z from 'zod'
import { GalleyError } from '../src/common/errors.js'
import { uploadedFontReply } from '../src/contract/font-uploads.js'
import { defineRoute } from '../src/server/route.js'

export const addFont = defineRoute({
  method: 'POST',
  url: '/v1/fonts',
  operationId: 'addFont',
  tag: 'Fonts',
  summary: 'Upload a font',
  description: 'The body is a TTF, OTF, TTC, WOFF or WOFF2 file. A request then names its id in `fonts`.',
  request: z.strictObject({}),
  reply: uploadedFontReply,
  status: 201,
  takes: 'font',
  async handle({ file: sent, caller, ticket, reply }, { fonts, jobs }) {
    const file = sent?.file
    if (!file?.length) throw new GalleyError('bad_font', 'The file is empty. Send a font file as the body.')
    const font = await fonts.add(file, caller.owner, () => jobs.run({ operation: 'describeFont', file }, ticket))
    reply.header('location', `/v1/fonts/${font.id}`).header('cache-control', 'no-store').send(font)
  },
})

export const getFont = defineRoute({
  method: 'GET',
  url: '/v1/fonts/:id',
  operationId: 'getFont',
  tag: 'Fonts',
  summary: 'Describe an uploaded font',
  request: z.strictObject({}),
  reply: uploadedFontReply,
  async handle({ request, caller, reply }, { fonts }) {
    reply.header('cache-control', 'no-store').send(await fonts.describe(request.params.id, caller.owner))
  },
})

export const deleteFont = defineRoute({
  method: 'DELETE',
  url: '/v1/fonts/:id',
  operationId: 'deleteFont',
  tag: 'Fonts',
  summary: 'Delete an uploaded font',
  request: z.strictObject({}),
  reply: 'empty',
  status: 204,
  async handle({ request, caller, reply }, { fonts }) {
    await fonts.delete(request.params.id, caller.owner)
    reply.send()
  },
})
