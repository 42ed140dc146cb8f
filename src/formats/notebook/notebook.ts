import { FormatError, type Format } from '../format.js'
import { CellWriter } from './cells.js'
import { Json } from './json.js'

const LANGUAGE_KEYS = [['"language_info"', 'name'], ['"language"']]

export const notebookFormat: Format = async (input) => {
  const json = new Json(input.text)
  // Reading may stop long before the end, where the commonest fault lies: a file that is cut short.
  if (input.rowsWanted === Infinity || !input.text.trimEnd().endsWith('}')) json.expectEndAfter(json.root)
  let language: string | undefined
  const writer = new CellWriter(json, input, () => (language ??= languageOf(json)))
  for (const cell of cellsOf(json)) {
    await writer.write(json.fields(cell))
    if (writer.isFull) break
  }
  await writer.finish()
  return writer.blocks
}

/** Version 3 keeps them in worksheets. */
function* cellsOf(json: Json, parent = json.root): Generator<number, void> {
  for (const [key, value] of json.members(parent)) {
    if (key === 'cells') return void (yield* json.items(value))
    if (key === 'worksheets' && parent === json.root) {
      for (const sheet of json.items(value)) yield* cellsOf(json, sheet)
      return
    }
  }
  throw new FormatError('It is JSON, but no notebook: it has no "cells".')
}

/**
 * The kernel's is named after all the cells, so it is looked for from the end. A quote in a string is escaped, so
 * only a key can match. Version 3 names it in each cell.
 */
function languageOf(json: Json): string {
  const { text } = json
  for (const [key, field] of LANGUAGE_KEYS) {
    const at = text.lastIndexOf(key)
    const colon = at < 0 ? null : /^\s*:\s*/.exec(text.slice(at + key.length, at + key.length + 64))
    if (!colon) continue
    const value = at + key.length + colon[0].length
    const name = json.string(field && text[value] === '{' ? json.fields(value).get(field) : value)
    if (name) return name.replace(/^i?python\d*$/i, 'python').replace(/^c\+\+\d*$/i, 'cpp')
  }
  return 'python'
}
