export function percentile(values, share) {
  const sorted = Float64Array.from(values).sort()
  return sorted[Math.max(0, Math.ceil(share * sorted.length) - 1)] ?? NaN
}

export const median = (values) => percentile(values, 0.5)

/** Three significant digits, but whole numbers in full. */
export function figure(value, unit = '') {
  if (!Number.isFinite(value)) return '-'
  return (value >= 100 ? Math.round(value).toLocaleString('en') : String(Number(value.toPrecision(3)))) + unit
}

export const percent = (share) => `${Math.round(100 * share)}%`

/** Prints objects as a Markdown table, ready for the manual. */
export function printTable(title, rows) {
  const columns = [...new Set(rows.flatMap(Object.keys))]
  const lines = [columns, ...rows.map((row) => columns.map((column) => String(row[column] ?? '')))]
  const widths = columns.map((_, at) => Math.max(...lines.map((cells) => cells[at].length)))
  lines.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  )
  console.log(`\n${title}\n`)
  for (const cells of lines) console.log(`| ${cells.map((cell, at) => cell.padEnd(widths[at])).join(' | ')} |`)
}
