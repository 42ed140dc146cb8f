/** The text's lines, each with its line end, up to `limit` of them. The last line of a text has no line end. */
export function splitLines(text: string, limit = Infinity): string[] {
  const lines: string[] = []
  let start = 0
  let feed = text.indexOf('\n')
  let carriage = text.indexOf('\r')
  while (lines.length < limit) {
    if (feed < 0 && carriage < 0) {
      lines.push(text.slice(start))
      break
    }
    const endsAtFeed = carriage < 0 || (feed >= 0 && feed <= carriage + 1)
    const end = (endsAtFeed ? feed : carriage) + 1
    lines.push(text.slice(start, end))
    start = end
    if (feed >= 0 && feed < start) feed = text.indexOf('\n', start)
    if (carriage >= 0 && carriage < start) carriage = text.indexOf('\r', start)
  }
  return lines
}

export function withoutLineEnd(line: string): string {
  let end = line.length
  if (line.charCodeAt(end - 1) === 0x0a) end--
  if (line.charCodeAt(end - 1) === 0x0d) end--
  return line.slice(0, end)
}
