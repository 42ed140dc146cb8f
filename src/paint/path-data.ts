import type { Outline, PathCommand } from '../layout/graphics.js'

const BUDGET_BYTES = 4_000_000
const ENTRY_BYTES = 100

/** The commands as SVG path data, relative to the pen, which is shortest. `place` gives each coordinate. */
export function pathData(commands: PathCommand[], place: (value: number) => number): string {
  const steps: string[] = []
  let [x, y, startX, startY] = [0, 0, 0, 0]
  for (const { type, values } of commands) {
    if (type === 'Z') {
      steps.push('z')
      x = startX
      y = startY
      continue
    }
    const moves = values.map((value, at) => place(value) - (at % 2 === 0 ? x : y))
    if (type === 'L' && moves[0] * moves[1] === 0) steps.push(moves[1] === 0 ? `h${moves[0]}` : `v${moves[1]}`)
    else steps.push(type.toLowerCase() + moves.join(' '))
    x += moves[moves.length - 2]
    y += moves[moves.length - 1]
    if (type === 'M') [startX, startY] = [x, y]
  }
  return steps.join('').replaceAll(' -', '-')
}

/**
 * The path data of outlines, in half units of their font. The keys are weak, so that a face which is freed is not held
 * here. A weak map has no order to evict by, so it starts afresh when it is full.
 */
export class OutlinePaths {
  bytes = 0
  private known = new WeakMap<Outline, string>()

  of(outline: Outline): string {
    let data = this.known.get(outline)
    if (data !== undefined) return data
    data = pathData(outline.commands(), (value) => Math.round(2 * value) / 2)
    if (this.bytes > BUDGET_BYTES) {
      this.known = new WeakMap()
      this.bytes = 0
    }
    this.known.set(outline, data)
    this.bytes += data.length + ENTRY_BYTES
    return data
  }
}
