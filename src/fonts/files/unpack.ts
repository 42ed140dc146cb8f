import { inflateSync } from 'node:zlib'
import { checkedTableCount, checkSize, FontFileError, sliceOf, tagAt, writeSfnt, type Tables } from './sfnt.js'
import { readWoff2 } from './woff2.js'

function readWoff(bytes: Buffer, maxBytes: number): Tables {
  const tables: Tables = new Map()
  const records = sliceOf(bytes, 44, 20 * checkedTableCount(bytes.readUInt16BE(12)))
  let total = 0
  for (let at = 0; at < records.length; at += 20) {
    const [start, packedLength, length] = [4, 8, 12].map((field) => records.readUInt32BE(at + field))
    checkSize((total += Math.max(length, packedLength)), maxBytes)
    const packed = sliceOf(bytes, start, packedLength)
    const table = packedLength < length ? inflateSync(packed, { maxOutputLength: length }) : packed
    if (table.length !== length) throw new FontFileError('a table is not of the length that it states')
    tables.set(tagAt(records, at), table)
  }
  return tables
}

/** The bytes as a plain font file, which is all that HarfBuzz reads. Sizes are checked before anything is unpacked. */
export function unpackFont(bytes: Buffer, maxBytes: number): Buffer {
  const signature = tagAt(bytes, 0)
  let plain = bytes
  if (signature === 'wOFF') plain = writeSfnt([readWoff(bytes, maxBytes)])
  if (signature === 'wOF2') plain = writeSfnt(readWoff2(bytes, maxBytes))
  checkSize(plain.length, maxBytes)
  return plain
}
