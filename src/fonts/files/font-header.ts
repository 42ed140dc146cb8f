// Reads what a font calls itself. HarfBuzz could, but it would keep a copy of every file whether it is used or not.
import { FontFileError, readSfnt, tagAt, type Tables } from './sfnt.js'
import { unpackFont } from './unpack.js'

export type Interval = readonly [least: number, most: number]

/** What a font can serve. Only a variable one has intervals that are more than a point. */
export interface FontTraits {
  weight: Interval
  /** In percent of the normal width. */
  width: Interval
  italic: boolean
  /** The tags of its variation axes. */
  axes: string[]
}

export interface FontHeader extends FontTraits {
  /** The family as menus list it, and its older four-style name if that differs. */
  names: string[]
}

const [FAMILY_NAME, TYPOGRAPHIC_FAMILY_NAME] = [1, 16]
const [MACINTOSH, US_ENGLISH] = [1, 0x409]
const MAX_NAME = 256
const MAX_AXES = 64
const ITALIC_OR_OBLIQUE = 0x201
/** By OS/2 width class, from 1. */
const WIDTHS = [50, 62.5, 75, 87.5, 100, 112.5, 125, 150, 200]

function nameIn(table: Buffer, nameId: number): string | undefined {
  let found = 0
  for (let index = 0, record = 6; index < table.readUInt16BE(2); index++, record += 12) {
    if (table.readUInt16BE(record + 6) === nameId && (!found || table.readUInt16BE(record + 4) === US_ENGLISH))
      found = record
  }
  if (!found) return undefined
  const start = table.readUInt16BE(4) + table.readUInt16BE(found + 10)
  const text = Buffer.from(table.subarray(start, start + table.readUInt16BE(found + 8)))
  const name = table.readUInt16BE(found) === MACINTOSH ? text.toString('latin1') : text.swap16().toString('utf16le')
  return name
    .replace(/\p{Cc}/gu, '')
    .trim()
    .slice(0, MAX_NAME)
    .toWellFormed()
}

function axesIn(fvar: Buffer | undefined): Map<string, Interval> {
  const axes = new Map<string, Interval>()
  for (let axis = 0; fvar && axis < Math.min(MAX_AXES, fvar.readUInt16BE(8)); axis++) {
    const record = fvar.readUInt16BE(4) + axis * fvar.readUInt16BE(10)
    const [least, most] = [4, 12].map((field) => fvar.readInt32BE(record + field) / 0x10000)
    if (least <= most) axes.set(tagAt(fvar, record), [least, most])
  }
  return axes
}

function checkTables(tables: Tables): void {
  if (!['glyf', 'CFF ', 'CFF2'].some((tag) => tables.has(tag))) throw new FontFileError('it has no outlines')
  const needed = ['cmap', 'head', 'hhea', 'hmtx', 'maxp', ...(tables.has('glyf') ? ['loca'] : [])]
  const absent = needed.find((tag) => !tables.get(tag)?.length)
  if (absent) throw new FontFileError(`it has no ${absent} table`)
  const unitsPerEm = tables.get('head')!.readUInt16BE(18)
  if (unitsPerEm < 16 || unitsPerEm > 16_384) throw new FontFileError('its head table is damaged')
}

function headerOf(tables: Tables, nameIfNone: string | undefined): FontHeader {
  checkTables(tables)
  const [name, os2] = [tables.get('name'), tables.get('OS/2')]
  const names = [TYPOGRAPHIC_FAMILY_NAME, FAMILY_NAME].flatMap((id) => (name && nameIn(name, id)) || [])
  if (names.length === 0 && !nameIfNone) throw new FontFileError('it has no family name')
  const axes = axesIn(tables.get('fvar'))
  const macStyle = tables.get('head')!.readUInt16BE(44)
  const weight = Math.min(1000, os2?.readUInt16BE(4) || (macStyle & 1 ? 700 : 400))
  const width = WIDTHS[(os2?.readUInt16BE(6) ?? 0) - 1] ?? 100
  return {
    names: names.length > 0 ? [...new Set(names)] : [nameIfNone!],
    weight: axes.get('wght') ?? [weight, weight],
    width: axes.get('wdth') ?? [width, width],
    italic: Boolean(os2 ? os2.readUInt16BE(62) & ITALIC_OR_OBLIQUE : macStyle & 2),
    axes: [...axes.keys()],
  }
}

/** A file unpacked, with a header for each of its fonts. It throws FontFileError, and nothing else, if it is no font. */
export function readFont(
  bytes: Buffer,
  maxBytes: number,
  nameIfNone?: string,
): { plain: Buffer; headers: FontHeader[] } {
  try {
    const plain = unpackFont(bytes, maxBytes)
    return { plain, headers: readSfnt(plain).map((tables) => headerOf(tables, nameIfNone)) }
  } catch (cause) {
    // Reading past a table's end and unpacking a damaged stream throw Node's own errors.
    throw cause instanceof FontFileError ? cause : new FontFileError('it is damaged', { cause })
  }
}
