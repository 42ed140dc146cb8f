// The loops over pixels, in AssemblyScript. They allocate nothing: tables are static, and the rest is the caller's.
export { clashes, stamp } from './stamp'
export { packNibbles } from './pack'
export { deflateBlock, deflated, isPartDone, startPart, startStream } from './deflate'

/** Where the memory that is the caller's begins. */
export function firstFree(): usize {
  return (__heap_base + 15) & ~15
}
