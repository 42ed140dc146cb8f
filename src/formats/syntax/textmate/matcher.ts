import { loadKernel } from '../../../common/kernel.js'
import type { GrammarTable } from '../tables.js'
import { Header, MAX_LINE_LENGTH, REGISTER_COUNT } from './bytecode.js'

interface Constant {
  value: number
}

interface Kernel {
  memory: WebAssembly.Memory
  codes: Constant
  registers: Constant
  blocks: Constant
  BLOCK_BYTES: Constant
  BLOCK_PROGRAMS: Constant
  firstFree(): number
  quoteAt(group: number): number
  classify(length: number): void
  allowSteps(steps: number): void
  addProgram(block: number, index: number, program: number): void
  search(blockCount: number, start: number, end: number, anchors: number): number
}

const PAGE_BYTES = 65536

/** How often one line's patterns may fail before it is given up. Some take exponential time on the wrong text. */
const MAX_STEPS = 5_000_000

/** A compiled class of Unicode characters, roughly. */
const REGEXP_BYTES = 4000

/** Runs compiled patterns over one line at a time. Positions count code points. */
export class Matcher {
  /** How many programs a block holds. */
  readonly blockSize: number
  /** The start and end of each group of the last match, or -1. Loading or indexing replaces the array. */
  groups!: Int32Array
  private readonly kernel: Kernel
  private words!: Int32Array
  private codes!: Int32Array
  private searched!: Int32Array
  private free: number
  /** Every block that was ever made. Those from `blocksUsed` on are free. */
  private readonly blocks: number[] = []
  private blocksUsed = 0
  /** By the address of a grammar's sets. */
  private readonly sets = new Map<number, GrammarTable['sets']>()
  private readonly classes = new Map<string, RegExp>()

  constructor() {
    const host = { setHas: (sets: number, set: number, code: number) => this.setHas(sets, set, code) }
    this.kernel = new WebAssembly.Instance(loadKernel('patterns'), { host }).exports as Kernel
    this.blockSize = this.kernel.BLOCK_PROGRAMS.value
    this.free = this.kernel.firstFree()
    this.view()
  }

  get bytes(): number {
    return this.words.byteLength + this.classes.size * REGEXP_BYTES
  }

  get blocksInUse(): number {
    return this.blocksUsed
  }

  /** Gives the address that the offsets of its programs count from. */
  load(bytecode: Uint8Array, sets: GrammarTable['sets']): number {
    const address = this.allocate(bytecode.length)
    new Uint8Array(this.words.buffer).set(bytecode, address)
    // The first program's header leads to them.
    this.sets.set(address + this.words[address / 4 + Header.SetsOffset], sets)
    return address
  }

  /** Gives blocks in which these programs are searched in order. */
  index(programs: number[]): number[] {
    const { kernel, blockSize } = this
    const blockBytes = kernel.BLOCK_BYTES.value
    const blocks: number[] = []
    programs.forEach((program, index) => {
      if (index % blockSize === 0) {
        const block = (this.blocks[this.blocksUsed++] ??= this.allocate(blockBytes))
        this.words.fill(0, block / 4, (block + blockBytes) / 4)
        blocks.push(block)
      }
      kernel.addProgram(blocks[blocks.length - 1], index % blockSize, program)
    })
    return blocks
  }

  freeBlocks(): void {
    this.blocksUsed = 0
  }

  /** Takes a line of up to MAX_LINE_LENGTH and adds a line feed, which grammars expect. Gives the length with it. */
  setLine(text: string): number {
    const { codes } = this
    let length = 0
    for (let index = 0; index < text.length; index++) {
      const code = text.codePointAt(index)!
      if (code > 0xffff) index++
      codes[length++] = code
    }
    codes[length++] = 0x0a
    this.kernel.classify(length)
    this.kernel.allowSteps(MAX_STEPS)
    return length
  }

  /** A copy, since a slice of the line would keep the whole of its text in memory. */
  textOf(start: number, end: number): string {
    return start < 0 ? '' : String.fromCodePoint(...this.codes.subarray(start, end))
  }

  /** Sets the text that an end pattern means by this group. */
  setQuote(group: number, text: string): void {
    const start = this.kernel.quoteAt(group) / 4
    let length = 0
    for (const character of text) this.words[start + ++length] = character.codePointAt(0)!
    this.words[start] = length
  }

  /** Gives the place in the blocks of the program that matches first, or NO_MATCH or OUT_OF_STEPS. */
  search(blocks: number[], start: number, end: number, anchors: number): number {
    const { searched } = this
    for (let index = 0; index < blocks.length; index++) searched[index] = blocks[index]
    return this.kernel.search(blocks.length, start, end, anchors)
  }

  private setHas(sets: number, set: number, code: number): boolean {
    const [source, flags] = this.sets.get(sets)![set]
    let regex = this.classes.get(flags + source)
    if (!regex) this.classes.set(flags + source, (regex = new RegExp(source, flags)))
    return regex.test(String.fromCodePoint(code))
  }

  private allocate(bytes: number): number {
    const address = this.free
    this.free += Math.ceil(bytes / 4) * 4
    const lacking = this.free - this.words.byteLength
    if (lacking > 0) {
      // Growing is slow, so it is done a megabyte ahead.
      this.kernel.memory.grow(Math.ceil(lacking / PAGE_BYTES) + 16)
      this.view()
    }
    return address
  }

  private view(): void {
    const { memory, codes, registers, blocks } = this.kernel
    this.words = new Int32Array(memory.buffer)
    this.codes = new Int32Array(memory.buffer, codes.value, MAX_LINE_LENGTH + 1)
    this.groups = new Int32Array(memory.buffer, registers.value, REGISTER_COUNT)
    this.searched = this.words.subarray(blocks.value / 4)
  }
}
