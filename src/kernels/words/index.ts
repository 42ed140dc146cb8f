// Wraps a line from the widths of its words, in AssemblyScript. What it does not know yet, it asks of `host`.
export { alphabet, codes, MAX_LINE } from './line'
export { lesson, setSeed } from './known-words'
export { result, wrap } from './wrap'
