/** Where lines are after an edit. One that was itself changed is kept only if the edit stayed inside it. */
export function followLines(lines: number[], before: string, after: string): number[] {
  if (lines.length === 0) return lines
  const [old, now] = [before.split('\n'), after.split('\n')]
  const most = Math.min(old.length, now.length)
  let [sameAbove, sameBelow] = [0, 0]
  while (sameAbove < most && old[sameAbove] === now[sameAbove]) sameAbove++
  while (sameAbove + sameBelow < most && old.at(-1 - sameBelow) === now.at(-1 - sameBelow)) sameBelow++
  const isInOneLine = old.length === now.length && sameAbove + sameBelow === old.length - 1
  return lines.flatMap((line) => {
    if (line < sameAbove || isInOneLine) return line
    return line >= old.length - sameBelow ? line + now.length - old.length : []
  })
}
