import type { Outline } from './graphics.js'

const UNITS_PER_EM = 1000

// Fonts number their outlines upward from 0.
let nextId = -1

/** An outline made of polygons, each a flat list of x and y in thousandths of an em. */
export function polygonOutline(...polygons: number[][]): Outline {
  const commands = polygons.flatMap((points) => [
    ...Array.from({ length: points.length / 2 }, (_, at) => ({
      type: at ? 'L' : 'M',
      values: points.slice(2 * at, 2 * at + 2),
    })),
    { type: 'Z', values: [] },
  ])
  const [xs, ys] = [0, 1].map((axis) => polygons.flat().filter((_, at) => at % 2 === axis))
  const [x, y] = [Math.min(...xs), Math.min(...ys)]
  const bounds = { x, y, width: Math.max(...xs) - x, height: Math.max(...ys) - y }
  return { id: nextId--, unitsPerEm: UNITS_PER_EM, stroke: 0, bounds, commands: () => commands }
}
