import type { PathCommand } from '../layout/graphics.js'

/** The commands as SVG path data, in half units and relative to the pen, which is shortest. */
export function pathData(commands: PathCommand[]): string {
  let data = ''
  let pen = [0, 0]
  let subpathStart = pen
  for (const { type, values } of commands) {
    const points = values.map((value) => Math.round(2 * value) / 2)
    const [dx, dy, ...rest] = points.map((value, at) => value - pen[at % 2])
    if (type === 'Z') data += 'z'
    else if (type === 'L' && dx * dy === 0) data += dy === 0 ? `h${dx}` : `v${dy}`
    else data += type.toLowerCase() + [dx, dy, ...rest].join(' ').replaceAll(' -', '-')
    pen = type === 'Z' ? subpathStart : points.slice(-2)
    if (type === 'M') subpathStart = pen
  }
  return data
}
