// Real JavaScript, read from two packages that the project installs anyway.
import { readdirSync, readFileSync } from 'node:fs'
import { escaped } from './paragraphs.js'
import { seeded } from './random.js'

const FOLDERS = ['eslint/lib/', 'fastify/lib/'].map((name) => new URL(`../../node_modules/${name}`, import.meta.url))
const STATEMENT = /^ *(\/\*\*$|(function|const|let|if|for|return|class) )/
const INSIDE_FIRST_NAME = /(?<=^[^A-Z\n]*[a-z])(?=[A-Z])/m

/** Each file's lines, in printable ASCII and indented by spaces, which every contender draws alike. */
export function sourceFiles() {
  return FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith('.js'))
      .sort()
      .map((name) => readFileSync(new URL(name, folder), 'utf8'))
      .map((text) =>
        text
          .replaceAll('\t', '  ')
          .replace(/[^\n -~]/g, '')
          .split('\n'),
      ),
  )
}

const lettersOf = (count) =>
  count > 0 ? lettersOf(Math.floor(count / 26)) + String.fromCharCode(97 + (count % 26)) : ''

export class CodePages {
  constructor(lineCount) {
    const random = seeded(4)
    const pages = new Set()
    for (const lines of sourceFiles()) {
      for (let from = 0; from + lineCount <= lines.length; from++) {
        if (!STATEMENT.test(lines[from])) continue
        pages.add(lines.slice(from, from + lineCount).join('\n'))
        from += lineCount - 1
      }
    }
    this.pages = [...pages]
      .map((text) => ({ parts: text.split(INSIDE_FIRST_NAME).map(escaped), order: random() }))
      .filter(({ parts }) => parts.length > 1)
      .sort((one, other) => one.order - other.order)
  }

  /** On each pass through the pages, the first camel-case name of every line is spelt anew, so that none repeats. */
  page(index) {
    const mark = escaped(lettersOf(Math.floor(index / this.pages.length)))
    return this.pages[index % this.pages.length].parts.flatMap((part, at) => (at > 0 ? [mark, part] : part))
  }
}
