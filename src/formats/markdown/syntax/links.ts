// Lezer takes any text in brackets for a link, because an editor does not look definitions up. A reader must.
import { decodeHTMLStrict } from 'entities/decode'
import { matchEnd } from './html.js'

export interface Target {
  url: string
  /** Where its source ends. */
  end: number
}

const MAX_PARENTHESES = 32
const LABEL = /\[(?:[^\\[\]]|\\[^]){0,999}\]/y
const SPACE = /[ \t\r\n]*/y
const LINE_END = /[ \t]*(?:\r\n?|\n|$)/y
const ESCAPE = /\\([!-/:-@[-`{-~])|&#?\w{1,32};/g
const TITLE_ENDS: Partial<Record<string, string>> = { '"': '"', "'": "'", '(': ')' }

export const unescaped = (text: string): string =>
  text.replace(ESCAPE, (entity, character?: string) => character ?? decodeHTMLStrict(entity))

/** The end of the `[label]` at `at`, or -1. */
export const labelEnd = (text: string, at: number): number => matchEnd(LABEL, text, at)

/** The `(url "title")` at `at`. */
export function inlineTarget(text: string, at: number): Target | undefined {
  if (text[at] !== '(') return undefined
  const target = destination(text, matchEnd(SPACE, text, at + 1))
  if (!target) return undefined
  const end = matchEnd(SPACE, text, Math.max(target.end, titleEnd(text, target.end)))
  return text[end] === ')' ? { url: target.url, end: end + 1 } : undefined
}

/** The `[label]: url "title"` at `at`, with its line end. */
export function definitionAt(text: string, at: number): (Target & { label: string }) | undefined {
  const start = matchEnd(SPACE, text, at)
  const colon = labelEnd(text, start)
  if (colon < 0 || text[colon] !== ':') return undefined
  const label = text.slice(start + 1, colon - 1)
  const urlStart = matchEnd(SPACE, text, colon + 1)
  const target = destination(text, urlStart)
  if (!target || target.end === urlStart || label.trim() === '') return undefined
  const afterTitle = titleEnd(text, target.end)
  let end = afterTitle < 0 ? -1 : matchEnd(LINE_END, text, afterTitle)
  if (end < 0) end = matchEnd(LINE_END, text, target.end)
  return end < 0 ? undefined : { label, url: target.url, end }
}

function destination(text: string, start: number): Target | undefined {
  if (text[start] === '<') {
    const end = unescapedIndex(text, start + 1, '<>\n')
    return text[end] === '>' ? { url: unescaped(text.slice(start + 1, end)), end: end + 1 } : undefined
  }
  let depth = 0
  let end = start
  for (; text.charCodeAt(end) > 0x20; end++) {
    const character = text[end]
    if (character === '\\' && text.charCodeAt(end + 1) > 0x20) end++
    else if (character === '(' && ++depth > MAX_PARENTHESES) return undefined
    else if (character === ')' && --depth < 0) break
  }
  return depth > 0 ? undefined : { url: unescaped(text.slice(start, end)), end }
}

/** The end of the title that follows white space at `at`, or -1. */
function titleEnd(text: string, at: number): number {
  const start = matchEnd(SPACE, text, at)
  const closing = TITLE_ENDS[text[start]]
  if (start === at || !closing) return -1
  const end = unescapedIndex(text, start + 1, text[start] + closing)
  return text[end] === closing ? end + 1 : -1
}

function unescapedIndex(text: string, from: number, characters: string): number {
  let at = from
  while (at < text.length && !characters.includes(text[at])) at += text[at] === '\\' ? 2 : 1
  return at
}

const keyOf = (label: string): string => label.trim().replace(/\s+/g, ' ').toLowerCase().toUpperCase()

/** The longest line that is looked at for a definition, in the part of a text that is not parsed. */
const MAX_UNREAD_LINE = 4096

/** A text's link definitions, and its footnotes, whose labels start with `^`. */
export class Definitions {
  private readonly urls = new Map<string, string>()

  /** `unread` follows what is parsed. Its lines are searched if a label is missing, as definitions often come last. */
  constructor(private unread: string) {}

  add(label: string, url: string): void {
    const key = keyOf(label)
    if (!this.urls.has(key)) this.urls.set(key, url)
  }

  urlOf(label: string): string | undefined {
    const key = keyOf(label)
    if (this.unread !== '' && !this.urls.has(key)) this.searchUnread()
    return this.urls.get(key)
  }

  private searchUnread(): void {
    const { unread } = this
    this.unread = ''
    for (let at = unread.indexOf(']:'); at >= 0;) {
      const start = unread.lastIndexOf('\n', at) + 1
      const lines = unread.slice(start, start + MAX_UNREAD_LINE)
      const footnote = /^ {0,3}\[(\^[^\s[\]]+)\]:/.exec(lines)
      const definition = footnote ? { label: footnote[1], url: '' } : /^ {0,3}\[/.test(lines) && definitionAt(lines, 0)
      if (definition) this.add(definition.label, definition.url)
      const lineEnd = unread.indexOf('\n', at)
      at = lineEnd < 0 ? -1 : unread.indexOf(']:', lineEnd)
    }
  }
}
