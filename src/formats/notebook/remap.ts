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
      block.content.map = new OffsetMap(
        pieces.flatMap((piece) => through(piece, decoded)),
        origin,
      )
    }
  }
}

function through({ start, end, source }: Piece, decoded: OffsetMap): Piece[] {
  if (end - start !== source.end - source.start) {
    const from = decoded.toSource(source.start, false)
    return [
      {
        start,
        end,
        source: { start: from, end: source.end > source.start ? decoded.toSource(source.end, true) : from },
      },
    ]
  }
  // A copy is cut at each escape, and between two strings of a list.
  const { pieces } = decoded
  const parts: Piece[] = []
  const shift = start - source.start
  let index = firstIndex(pieces.length, (at) => pieces[at].end > source.start)
  for (let from = source.start; from < source.end; index++) {
    const to = Math.min(source.end, pieces[index].end)
    const range = { start: decoded.toSource(from, false), end: decoded.toSource(to, true) }
    parts.push({ start: from + shift, end: to + shift, source: range })
    from = to
  }
  return parts
}
