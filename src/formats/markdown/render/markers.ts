import { isText, type Node } from '../elements.js'

const BULLETS = ['•', '◦', '▪']
const ROMAN_ONES = ['', 'i', 'ii', 'iii', 'iv', 'v', 'vi', 'vii', 'viii', 'ix']
const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufeff]/

/** `depth` is the number of lists around the list. */
export const bulletOf = (depth: number): string => BULLETS[Math.min(depth, BULLETS.length - 1)]

/** Digits, then Roman numerals, then letters, as far as those stay short. */
export function numberOf(number: number, depth: number): string {
  if (depth === 1 && number > 0 && number < 40) return `${'x'.repeat(number / 10)}${ROMAN_ONES[number % 10]}.`
  if (depth > 1 && number > 0 && number <= 26) return `${String.fromCharCode(0x60 + number)}.`
  return `${number}.`
}

/** That of its first letter, which decides the side of a list's markers and of a quote's bar. */
export function directionOf(node: Node): 'ltr' | 'rtl' {
  return RIGHT_TO_LEFT.test(firstLetter(node) ?? '') ? 'rtl' : 'ltr'
}

function firstLetter(node: Node): string | undefined {
  if (isText(node)) return /\p{L}/u.exec(node.text)?.[0]
  for (const child of node.children) {
    const letter = firstLetter(child)
    if (letter) return letter
  }
  return undefined
}
