import * as z from 'zod'

const YEAR_SECONDS = 365 * 86_400

export const signRequest = z.strictObject({
  route: z.enum(['render', 'thumbnail']).default('render').describe('Which image of the document to link to.'),
  options: z
    .record(z.string(), z.unknown())
    .default({})
    .describe("That route's options, as they would be sent in JSON. Whoever holds the URL cannot change them."),
  expiresIn: z.int().min(1).max(YEAR_SECONDS).default(3600).describe('For how many seconds the URL works.'),
})

export const signReply = z.object({
  url: z.string().describe('A path and query that need no API key. Put the address of the service before it.'),
  expiresAt: z.iso.datetime().describe('When the URL stops working. The document may expire sooner.'),
})

export type SignReply = z.output<typeof signReply>
