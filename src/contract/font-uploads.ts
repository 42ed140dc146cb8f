import * as z from 'zod'
import { GalleyError } from '../common/errors.js'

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

/** The whole SHA-256, because engines share fonts by id: nobody must be able to make a file with another's. */
export async function fontIdOf(file: Uint8Array): Promise<string> {
  const digest = new Uint8Array(await crypto.subtle.digest('SHA-256', new Uint8Array(file)))
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, '0')).join('')
}

export function isFontId(id: string): boolean {
  return /^[\da-f]{64}$/.test(id)
}

/** The same for an absent, expired or foreign font. */
export function fontNotFound(id: string): GalleyError {
  const named = isFontId(id) ? `the id ${id}` : 'this id'
  return new GalleyError('not_found', `No uploaded font has ${named}; it may have expired. Upload the file again.`)
}

interface NamesFonts {
  fonts?: (string | { id: string })[]
  view?: NamesFonts
}

/** The uploaded fonts that a validated request names, each once. An edit may also name some in its `view`. */
export function fontIdsIn(request: unknown): string[] {
  const { fonts, view } = request as NamesFonts
  if (!fonts && !view?.fonts) return []
  const named = [...(fonts ?? []), ...(view?.fonts ?? [])]
  return [...new Set(named.map((font) => (typeof font === 'string' ? font : font.id)))]
}
