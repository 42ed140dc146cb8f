// The matcher for grammars' regular expressions, in AssemblyScript. Programs and blocks lie in the caller's memory.
export { classify, codes, quoteAt } from './line'
export { allowSteps, registers } from './run'
export { addProgram, BLOCK_BYTES, BLOCK_PROGRAMS, blocks, search } from './search'

/** Where the memory that is the caller's begins. */
export function firstFree(): usize {
  return (__heap_base + 15) & ~15
}
