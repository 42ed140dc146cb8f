import { z } from 'zod'

const face = z.object({
  family: z.string().describe('The name to use in `font`.'),
  weight: z.number().describe('Its weight, from 1 to 1000.'),
  style: z.enum(['normal', 'italic']).describe('Upright or slanted.'),
})

export const uploadedFontReply = z.object({
  id: z.string().describe('Send this in `fonts`. The same bytes always have the same id.'),
  faces: z.array(face).describe('The faces that the file holds.'),
  expiresAt: z.iso.datetime().describe('The font is kept at least until then. Each use extends it.'),
})

export type UploadedFontReply = z.output<typeof uploadedFontReply>
