// What an expression needs of the characters around it. Each answer may allow too much, never too little.
import { EDGE, PREFIX_LENGTH } from '../textmate/bytecode.js'
import { ANY_CHARACTER, EVERY_SLOT, slotBit, type Expression, type Slots } from './expression.js'

/** What can be read next, where `node` matches and then something that starts with one of `follow`. */
export function firstOf(node: Expression, follow: Slots, isBackward: boolean): Slots {
  switch (node.type) {
    case 'set':
      return node.slots
    case 'sequence': {
      const firstSet = node.items.findIndex(({ type }) => type === 'set')
      const items = firstSet < 0 ? node.items : node.items.slice(0, firstSet + 1)
      return items.reduceRight((after, item) => firstOf(item, after, isBackward), follow)
    }
    case 'choice':
      return node.items.reduce((slots, item) => slots | firstOf(item, follow, isBackward), 0n)
    case 'repeat':
      return firstOf(node.body, follow, isBackward) | (node.min === 0 ? follow : 0n)
    case 'group':
    case 'atomic':
      return firstOf(node.body, follow, isBackward)
    case 'look':
      return node.isBehind === isBackward ? follow & allowedBy(node) : follow
    case 'boundary':
      return follow
    default:
      return EVERY_SLOT
  }
}

/** What can stand on the side that a lookahead or lookbehind looks at. */
function allowedBy({ body, isBehind, isNegated }: Expression & { type: 'look' }): Slots {
  if (!isNegated) return firstOf(body, EVERY_SLOT, isBehind)
  return body.type === 'set' ? EVERY_SLOT & ~body.wholeSlots : EVERY_SLOT
}

export function canBeEmpty(node: Expression): boolean {
  if (node.type === 'sequence') return node.items.every(canBeEmpty)
  if (node.type === 'choice') return node.items.some(canBeEmpty)
  if (node.type === 'repeat') return node.min === 0 || canBeEmpty(node.body)
  if (node.type === 'group' || node.type === 'atomic') return canBeEmpty(node.body)
  return node.type !== 'set'
}

/** What can stand just before a match. */
export function beforeOf(node: Expression): Slots {
  switch (node.type) {
    case 'sequence': {
      let slots = EVERY_SLOT
      for (const item of node.items) {
        slots &= beforeOf(item)
        if (item.type !== 'look' && item.type !== 'boundary') break
      }
      return slots
    }
    case 'choice':
      return node.items.reduce((slots, item) => slots | beforeOf(item), 0n)
    case 'group':
    case 'atomic':
      return beforeOf(node.body)
    case 'look':
      return node.isBehind ? allowedBy(node) : node.isNegated ? EVERY_SLOT : beforeOf(node.body)
    default:
      return EVERY_SLOT
  }
}

/**
 * The first few characters other than blanks that an expression can match. Blanks are passed over because so many
 * patterns allow any number of them between any two things.
 */
interface Prefix {
  /** For each place in the prefix, what can fill it. */
  places: Slots[]
  /** Bit n is set if the expression can fill just n places, for n below PREFIX_LENGTH. */
  shortLengths: number
}

export const BLANKS = slotBit(0x20) | slotBit(0x09)

const everywhere = (slots: Slots): Slots[] => new Array<Slots>(PREFIX_LENGTH).fill(slots)
const EMPTY: Prefix = { places: everywhere(0n), shortLengths: 1 }
const NEVER: Prefix = { places: everywhere(0n), shortLengths: 0 }
const END: Prefix = { places: everywhere(slotBit(EDGE)), shortLengths: 0 }
/** Nothing is known from here on. */
const ANYTHING: Prefix = { places: everywhere(EVERY_SLOT), shortLengths: 0 }

/** For each place in the prefix, what can fill it in a text that has a match at its start. */
export const placesOf = (node: Expression): Slots[] => then(prefixOf(node), ANYTHING).places

function prefixOf(node: Expression): Prefix {
  switch (node.type) {
    case 'set':
      return { places: EMPTY.places.with(0, node.slots), shortLengths: node.slots & BLANKS ? 3 : 2 }
    case 'sequence':
      return node.items.reduce((prefix, item) => (prefix.shortLengths ? then(prefix, prefixOf(item)) : prefix), EMPTY)
    case 'choice':
      return node.items.reduce((prefix, item) => either(prefix, prefixOf(item)), NEVER)
    case 'repeat': {
      const once = prefixOf(node.body)
      let prefix = once
      for (let count = 1; count < Math.min(node.max, PREFIX_LENGTH + 1); count++) {
        prefix = then(prefix, either(once, EMPTY))
      }
      return node.min === 0 ? either(prefix, EMPTY) : prefix
    }
    case 'group':
    case 'atomic':
      return prefixOf(node.body)
    case 'look':
      if (node.isBehind) return EMPTY
      if (node.isNegated) return node.body === ANY_CHARACTER ? END : EMPTY
      // What a lookahead asks for stands in for whatever comes after it.
      return then(prefixOf(node.body), ANYTHING)
    case 'boundary':
      return EMPTY
    default:
      return ANYTHING
  }
}

function either(a: Prefix, b: Prefix): Prefix {
  return {
    places: a.places.map((slots, place) => slots | b.places[place]),
    shortLengths: a.shortLengths | b.shortLengths,
  }
}

function then(a: Prefix, b: Prefix): Prefix {
  if (a.shortLengths === 0 || b === EMPTY) return a
  if (a === EMPTY) return b
  const places = a.places.slice()
  let shortLengths = 0
  for (let length = 0; length < PREFIX_LENGTH; length++) {
    if (!(a.shortLengths & (1 << length))) continue
    for (let place = length; place < PREFIX_LENGTH; place++) places[place] |= b.places[place - length]
    shortLengths |= b.shortLengths << length
  }
  return { places, shortLengths: shortLengths & ((1 << PREFIX_LENGTH) - 1) }
}
