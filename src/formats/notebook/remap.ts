import { firstIndex } from '../../common/search.js'
import type { Block } from '../../presentation/blocks.js'
import { OffsetMap, type Piece } from '../../presentation/shown-text.js'

/** Makes blocks whose offsets count in a decoded string count in the file instead. `decoded` is that string's map. */
export function remap(blocks: Block[], decoded: OffsetMap): void {
  for (const block of blocks) {
    if (block.kind === 'box') remap(block.children, decoded)
    else if (block.kind === 'table') for (const { cells } of block.rows) remap(cells, decoded)
    else {
      const { pieces, extent } = block.content.map
      const origin = decoded.toSource(extent.start, false)
      const parts: Piece[] = []
      for (const piece of pieces) addParts(piece, decoded, parts)
      block.content.map = new OffsetMap(parts, origin)
    }
  }
}

function addParts({ start, end, source }: Piece, decoded: OffsetMap, parts: Piece[]): void {
  if (end - start !== source.end - source.start) {
    const from = decoded.toSource(source.start, false)
    const to = source.end > source.start ? decoded.toSource(source.end, true) : from
    parts.push({ start, end, source: { start: from, end: to } })
    return
  }
  // A copy is cut at each escape, and between two strings of a list.
  const { pieces } = decoded
  const shift = start - source.start
  let index = firstIndex(pieces.length, (at) => pieces[at].end > source.start)
  for (let from = source.start; from < source.end; index++) {
    const to = Math.min(source.end, pieces[index].end)
    const range = { start: decoded.toSource(from, false), end: decoded.toSource(to, true) }
    parts.push({ start: from + shift, end: to + shift, source: range })
    from = to
  }
}
