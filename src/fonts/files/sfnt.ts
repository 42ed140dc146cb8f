// The container of TrueType and OpenType fonts: a directory of tables, or several directories in a collection.

/** A font's tables by tag. Fonts of a collection may share one. */
export type Tables = Map<string, Buffer>

/** Says what is wrong with a file, as the end of a sentence. */
export class FontFileError extends Error {}

const TRUETYPE = '\0\x01\0\0'
const SIGNATURES = [TRUETYPE, 'OTTO', 'true']
const MAX_FONTS = 256
const MAX_TABLES = 256

export const tagAt = (bytes: Buffer, offset: number): string => bytes.toString('latin1', offset, offset + 4)

const padded = (length: number): number => 4 * Math.ceil(length / 4)

/** Unlike `subarray`, it refuses to give less than is asked for. */
export function sliceOf(bytes: Buffer, start: number, length: number): Buffer {
  if (start + length > bytes.length) throw new FontFileError('it is cut short')
  return bytes.subarray(start, start + length)
}

export function checkedFontCount(count: number): number {
  if (count < 1 || count > MAX_FONTS) throw new FontFileError(`a collection must hold 1 to ${MAX_FONTS} fonts`)
  return count
}

export function checkedTableCount(count: number): number {
  if (count > MAX_TABLES) throw new FontFileError(`it has more than ${MAX_TABLES} tables`)
  return count
}

export function checkSize(bytes: number, maxBytes: number): void {
  if (bytes > maxBytes) throw new FontFileError(`unpacked, it is larger than ${maxBytes >> 20} MiB`)
}

function tablesAt(bytes: Buffer, offset: number): Tables {
  if (!SIGNATURES.includes(tagAt(bytes, offset)))
    throw new FontFileError('it is not a TTF, OTF, TTC, WOFF or WOFF2 file')
  const tables: Tables = new Map()
  const records = sliceOf(bytes, offset + 12, 16 * checkedTableCount(bytes.readUInt16BE(offset + 4)))
  for (let at = 0; at < records.length; at += 16)
    tables.set(tagAt(records, at), sliceOf(bytes, records.readUInt32BE(at + 8), records.readUInt32BE(at + 12)))
  return tables
}

/** The tables of each font in the file, as views of its bytes. */
export function readSfnt(bytes: Buffer): Tables[] {
  if (tagAt(bytes, 0) !== 'ttcf') return [tablesAt(bytes, 0)]
  const length = checkedFontCount(bytes.readUInt32BE(8))
  return Array.from({ length }, (_, font) => tablesAt(bytes, bytes.readUInt32BE(12 + 4 * font)))
}

/** The file for HarfBuzz, which needs no checksums. */
export function writeSfnt(fonts: Tables[]): Buffer {
  const isCollection = fonts.length > 1
  let directory = isCollection ? 12 + 4 * fonts.length : 0
  let length = fonts.reduce((sum, tables) => sum + 12 + 16 * tables.size, directory)
  const offsets = new Map<Buffer, number>()
  for (const table of new Set(fonts.flatMap((tables) => [...tables.values()]))) {
    offsets.set(table, length)
    length += padded(table.length)
  }
  const bytes = Buffer.alloc(length)
  for (const [table, offset] of offsets) table.copy(bytes, offset)
  if (isCollection) {
    bytes.write(`ttcf${TRUETYPE}`, 'latin1')
    bytes.writeUInt32BE(fonts.length, 8)
  }
  for (const [font, tables] of fonts.entries()) {
    if (isCollection) bytes.writeUInt32BE(directory, 12 + 4 * font)
    bytes.write(tables.has('glyf') ? TRUETYPE : 'OTTO', directory, 'latin1')
    bytes.writeUInt16BE(tables.size, directory + 4)
    directory += 12
    for (const tag of [...tables.keys()].sort()) {
      const table = tables.get(tag)!
      bytes.write(tag, directory, 'latin1')
      bytes.writeUInt32BE(offsets.get(table)!, directory + 8)
      bytes.writeUInt32BE(table.length, directory + 12)
      directory += 16
    }
  }
  return bytes
}
