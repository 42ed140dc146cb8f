// Reads what a font calls itself. HarfBuzz could, but it would keep a copy of every file whether it is used or not.

export interface FontHeader {
  /** The family as menus list it, and its older four-style name if that differs. */
  names: string[]
  lightest: number
  boldest: number
  italic: boolean
}

const SIGNATURES = ['\0\x01\0\0', 'OTTO', 'true']
const [FAMILY_NAME, TYPOGRAPHIC_FAMILY_NAME] = [1, 16]
const [MACINTOSH, US_ENGLISH] = [1, 0x409]
const ITALIC_OR_OBLIQUE = 0x201

const tagAt = (bytes: Buffer, offset: number): string => bytes.toString('latin1', offset, offset + 4)

function tablesAt(bytes: Buffer, offset: number): Map<string, Buffer> {
  if (!SIGNATURES.includes(tagAt(bytes, offset))) throw new Error('it is not a TTF, OTF, TTC or WOFF2 file')
  const tables = new Map<string, Buffer>()
  for (let index = 0; index < bytes.readUInt16BE(offset + 4); index++) {
    const record = offset + 12 + 16 * index
    const [start, length] = [bytes.readUInt32BE(record + 8), bytes.readUInt32BE(record + 12)]
    if (start + length > bytes.length) throw new Error('it is cut short')
    tables.set(tagAt(bytes, record), bytes.subarray(start, start + length))
  }
  return tables
}

function nameIn(table: Buffer, nameId: number): string | undefined {
  let found: string | undefined
  for (let index = 0; index < table.readUInt16BE(2); index++) {
    const [platform, , language, id, length, start] = [0, 2, 4, 6, 8, 10].map((field) =>
      table.readUInt16BE(6 + 12 * index + field),
    )
    if (id !== nameId || (found && language !== US_ENGLISH)) continue
    const text = Buffer.from(table.subarray(table.readUInt16BE(4) + start).subarray(0, length))
    found = platform === MACINTOSH ? text.toString('latin1') : text.swap16().toString('utf16le')
  }
  return found
}

function weightAxisIn(fvar: Buffer | undefined): number[] | undefined {
  for (let axis = 0; fvar && axis < fvar.readUInt16BE(8); axis++) {
    const record = fvar.readUInt16BE(4) + axis * fvar.readUInt16BE(10)
    if (tagAt(fvar, record) === 'wght') return [4, 12].map((field) => fvar.readInt32BE(record + field) / 0x10000)
  }
  return undefined
}

function headerOf(tables: Map<string, Buffer>): FontHeader {
  if (!['glyf', 'CFF ', 'CFF2'].some((tag) => tables.has(tag))) throw new Error('it has no outlines')
  const [name, os2] = [tables.get('name'), tables.get('OS/2')]
  const names = [TYPOGRAPHIC_FAMILY_NAME, FAMILY_NAME].flatMap((id) => (name && nameIn(name, id)) || [])
  if (names.length === 0) throw new Error('it has no family name')
  const [lightest, boldest = lightest] = weightAxisIn(tables.get('fvar')) ?? [os2?.readUInt16BE(4) ?? 400]
  return {
    names: [...new Set(names)],
    lightest,
    boldest,
    italic: Boolean((os2?.readUInt16BE(62) ?? 0) & ITALIC_OR_OBLIQUE),
  }
}

/** One header for each font of the file. Throws, with the reason, if it is no usable font. */
export function readFontHeaders(bytes: Buffer): FontHeader[] {
  const isCollection = tagAt(bytes, 0) === 'ttcf'
  const offsets = isCollection
    ? Array.from({ length: bytes.readUInt32BE(8) }, (_, font) => bytes.readUInt32BE(12 + 4 * font))
    : [0]
  return offsets.map((offset) => headerOf(tablesAt(bytes, offset)))
}
