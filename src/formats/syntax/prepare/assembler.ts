import type { GrammarTable } from '../tables.js'
import {
  ALL_IN_SET,
  BACKWARD,
  BEYOND_ASCII,
  Header,
  IGNORE_CASE,
  MAX_LINE_LENGTH,
  MAX_MARK_DEPTH,
  Op,
  ProgramFlag,
  REGISTER_COUNT,
  SLOT_COUNT,
  SOME_IN_SET,
} from '../textmate/bytecode.js'
import { beforeOf, BLANKS, canBeEmpty, firstOf, placesOf } from './analysis.js'
import { EVERY_SLOT, type CharacterSet, type Expression, type Slots } from './expression.js'

export interface Program {
  expression: Expression
  /** `ProgramFlag`s. */
  flags: number
  /** Pairs of a group and another whose match it takes over, if that took part. */
  copies: [to: number, from: number][]
}

/** The registers below this are for groups, and those from it on for loops. */
const FIRST_LOOP_REGISTER = REGISTER_COUNT - MAX_MARK_DEPTH

/** Where an expression stands. */
interface Context {
  /** What can be read after it. */
  follow: Slots
  isBackward: boolean
  markDepth: number
  loopDepth: number
}

type Repeat = Expression & { type: 'repeat' }

/** Writes one grammar's bytecode: its programs, and then the sets that they share. */
export class Assembler {
  readonly sets: GrammarTable['sets'] = {}
  private readonly words: number[] = []
  private readonly starts: number[] = []
  private readonly setBytes: number[] = []
  private readonly setOffsets = new Map<string | CharacterSet, number>()

  /** Gives the program's offset. */
  add({ expression, flags, copies }: Program): number {
    const start = this.words.length
    const canStartBlank = firstOf(expression, EVERY_SLOT, false) & BLANKS ? ProgramFlag.CanStartBlank : 0
    const before = flags & ProgramFlag.Clipped ? EVERY_SLOT : beforeOf(expression)
    this.starts.push(start)
    this.words.push(0, flags | canStartBlank, ...[before, ...placesOf(expression)].map((slots) => this.set(slots)))
    this.write(expression, { follow: EVERY_SLOT, isBackward: false, markDepth: 0, loopDepth: 0 })
    for (const [to, from] of copies) for (const side of [0, 1]) this.emit(Op.Copy, 2 * to + side, 2 * from + side)
    this.emit(Op.Match, 0)
    return 4 * start
  }

  bytecode(): Buffer {
    const words = Int32Array.from(this.words)
    for (const start of this.starts) words[start + Header.SetsOffset] = 4 * (words.length - start)
    const code = Buffer.alloc(words.byteLength)
    words.forEach((word, index) => code.writeInt32LE(word, 4 * index))
    return Buffer.concat([code, Uint8Array.from(this.setBytes)])
  }

  private set(set: Slots | CharacterSet): number {
    // A Map hashes only a bigint's lowest bits, so text is the key.
    const key = typeof set === 'object' ? set : set.toString(16)
    let offset = this.setOffsets.get(key)
    if (offset === undefined) this.setOffsets.set(key, (offset = this.addSet(set)))
    return offset
  }

  private addSet(set: Slots | CharacterSet): number {
    const offset = this.setBytes.length
    if (typeof set === 'bigint') this.setBytes.push(...bytesOf(set))
    else if (set.slots === set.wholeSlots) return this.set(set.slots)
    else {
      this.setBytes.push(...bytesOf(set.slots).with(BEYOND_ASCII, SOME_IN_SET))
      this.sets[offset] = [set.source, set.flags]
    }
    return offset
  }

  /** Gives the instruction's place, for `land`. */
  private emit(op: number, operand: number, ...more: number[]): number {
    return this.words.push(op | (operand << 8), ...more) - more.length - 1
  }

  /** Aims a jump or a branch, by default at what is written next. */
  private land(jump: number, target = this.words.length): void {
    this.words[jump] |= (4 * (target - jump)) << 8
  }

  private branch(goOn: Slots, jump: Slots, { isBackward }: Context): number {
    return this.emit(Op.Branch | direction(isBackward), 0, this.set(goOn), this.set(jump))
  }

  private write(node: Expression, context: Context): void {
    const { isBackward, markDepth } = context
    if (Math.max(markDepth, context.loopDepth) >= MAX_MARK_DEPTH) throw new Error('A pattern is nested too deeply.')
    switch (node.type) {
      case 'set':
        return void this.emit(Op.Take | direction(isBackward), this.set(node))
      case 'sequence':
        return this.writeSequence(node.items, context)
      case 'choice':
        return this.writeChoice(node.items, context)
      case 'repeat':
        return this.writeRepeat(node, context)
      case 'group':
        if (2 * node.group >= FIRST_LOOP_REGISTER) throw new Error('A pattern has too many groups.')
        this.emit(Op.Save, 2 * node.group + Number(isBackward))
        this.write(node.body, context)
        return void this.emit(Op.Save, 2 * node.group + Number(!isBackward))
      case 'atomic':
        return this.writeAtomic(node.body, context)
      case 'look':
        return this.writeLook(node, context)
      case 'boundary':
        return void this.emit(Op.Boundary | (node.ignoresCase ? IGNORE_CASE : 0), Number(!node.isNegated))
      default: {
        const op = node.type === 'quote' ? Op.Quote : Op.Reference
        this.emit(op | direction(isBackward) | (node.ignoresCase ? IGNORE_CASE : 0), node.group)
      }
    }
  }

  private writeSequence(items: Expression[], context: Context): void {
    const follows = new Array<Slots>(items.length).fill(context.follow)
    for (let index = items.length - 1; index > 0; index--) {
      follows[index - 1] = firstOf(items[index], follows[index], context.isBackward)
    }
    items.forEach((item, index) => this.write(item, { ...context, follow: follows[index] }))
  }

  private writeChoice(items: Expression[], context: Context): void {
    const firsts = items.map((item) => firstOf(item, context.follow, context.isBackward))
    const rests = new Array<Slots>(items.length).fill(0n)
    for (let index = items.length - 1; index > 0; index--) rests[index - 1] = rests[index] | firsts[index]
    const exits = items.slice(0, -1).map((item, index) => {
      const branch = this.branch(firsts[index], rests[index], context)
      this.write(item, context)
      const exit = this.emit(Op.Jump, 0)
      this.land(branch)
      return exit
    })
    this.write(items.at(-1)!, context)
    for (const exit of exits) this.land(exit)
  }

  private writeSpan(set: CharacterSet, { min, max }: Repeat, follow: Slots, isBackward: boolean): void {
    const most = Math.min(max, MAX_LINE_LENGTH + 1)
    const givesBack = min < max && (set.slots & follow) !== 0n
    if (givesBack) this.emit(Op.Span | direction(isBackward), this.set(set), min, most, this.set(follow))
    else this.emit(Op.TakeAll | direction(isBackward), this.set(set), min, most)
  }

  private writeRepeat(repeat: Repeat, context: Context): void {
    const { body, min, max, isLazy, groups } = repeat
    const { follow, isBackward, loopDepth } = context
    if (body.type === 'set' && !isLazy) return this.writeSpan(body, repeat, follow, isBackward)
    const first = firstOf(body, follow, isBackward)
    const mayStall = canBeEmpty(body)
    const inner = { ...context, follow: max > 1 ? first | follow : follow, loopDepth: loopDepth + 1 }
    const writeTurn = (isOptional: boolean): void => {
      if (max > 1) for (const group of groups) for (const side of [0, 1]) this.emit(Op.Clear, 2 * group + side)
      if (isOptional && mayStall) this.emit(Op.Save, FIRST_LOOP_REGISTER + loopDepth)
      this.write(body, inner)
      if (isOptional && mayStall) this.emit(Op.Progress, FIRST_LOOP_REGISTER + loopDepth)
    }
    /** Writes the choice between another turn, which follows, and leaving by the jump that it gives. */
    const writeExit = (): number => {
      if (!isLazy) return this.branch(first, follow, context)
      const branch = this.branch(follow, first, context)
      const exit = this.emit(Op.Jump, 0)
      this.land(branch)
      return exit
    }

    // The last turn that is needed can be the loop's own first.
    const entersLoop = max === Infinity && min > 0 && !mayStall
    for (let turn = Number(entersLoop); turn < min; turn++) writeTurn(false)
    const entry = entersLoop ? this.emit(Op.Jump, 0) : undefined
    const start = this.words.length
    const exits = Array.from({ length: max === Infinity ? 1 : max - min }, () => {
      const exit = writeExit()
      if (entry !== undefined) this.land(entry)
      writeTurn(true)
      return exit
    })
    if (max === Infinity) this.land(this.emit(Op.Jump, 0), start)
    for (const exit of exits) this.land(exit)
  }

  private writeAtomic(body: Expression, context: Context): void {
    const { isBackward, markDepth } = context
    if (body.type === 'repeat' && body.body.type === 'set' && !body.isLazy) {
      return this.writeSpan(body.body, body, 0n, isBackward)
    }
    this.emit(Op.Mark, markDepth)
    // What follows must not steer it, since the first way that it matches is final.
    this.write(body, { ...context, follow: EVERY_SLOT, markDepth: markDepth + 1 })
    this.emit(Op.Commit, markDepth)
  }

  private writeLook({ body, isBehind, isNegated }: Expression & { type: 'look' }, context: Context): void {
    if (body.type === 'set')
      return void this.emit((isNegated ? Op.PeekNot : Op.Peek) | direction(isBehind), this.set(body))
    const { markDepth } = context
    const inner = { ...context, follow: EVERY_SLOT, isBackward: isBehind, markDepth: markDepth + 1 }
    this.emit(Op.Mark, markDepth)
    const branch = isNegated ? this.branch(firstOf(body, EVERY_SLOT, isBehind), EVERY_SLOT, inner) : undefined
    this.write(body, inner)
    this.emit(isNegated ? Op.Reject : Op.Rewind, markDepth)
    if (branch !== undefined) this.land(branch)
  }
}

const direction = (isBackward: boolean): number => (isBackward ? BACKWARD : 0)

function bytesOf(slots: Slots): number[] {
  const digits = slots.toString(2).padStart(SLOT_COUNT, '0')
  return Array.from(digits, (digit) => (digit === '1' ? ALL_IN_SET : 0)).reverse()
}
