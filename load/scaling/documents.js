// Work on a warm stored document should not depend on its size.
import { randomUUID } from 'node:crypto'
import { printTable } from '../harness/figures.js'
import { jobOf, startEngine, timeJobs } from './engine.js'
import { functions, LINES_PER_FUNCTION } from './inputs.js'
import { compareInTurns } from '../harness/verdict.js'

const LINE_COUNTS = [100, 100_000]
const ROUNDS = 600
const BOUND = 3
const VIEW = { width: 800, lineHeight: 21, lineNumbers: true }

/** A document with a fold on each function, worked on at places spread over all of it. */
class StoredDocument {
  id = randomUUID()
  revision = randomUUID()

  constructor(engine, lineCount) {
    this.engine = engine
    this.lines = functions(lineCount)
    let offset = 0
    this.lineStarts = this.lines.map(({ length }) => (offset += length + 1) - length - 1)
  }

  async open(language) {
    const { id, revision, lines } = this
    const folds = Array.from({ length: lines.length / LINES_PER_FUNCTION }, (_, index) => ({
      startLine: index * LINES_PER_FUNCTION,
      endLine: (index + 1) * LINES_PER_FUNCTION - 1,
      collapsed: false,
    }))
    await this.engine.run(jobOf('createDocument', { text: lines.join('\n') }, { language, folds }, { id, revision }))
    // An edit at the very end leaves every line laid out and coloured.
    await this.#insertAndRemove(this.lineStarts.at(-1), ' ')
    return this
  }

  type(round, text, view) {
    return this.#insertAndRemove(this.lineStarts[this.#functionLine(round) + 1] + '  const next'.length, text, view)
  }

  hitTest(round) {
    const points = [{ x: 200, y: (this.#functionLine(round) + 1.5) * VIEW.lineHeight }]
    return timeJobs(this.engine, [jobOf('viewToModel', this.#source(), { ...VIEW, points })])
  }

  toggleFold(round) {
    const toggle = { toggleFolds: [this.#functionLine(round)] }
    return this.#timeAndUndo(toggle, toggle)
  }

  /** Multiples of the golden ratio fall evenly, and far from the one before. */
  #functionLine(round) {
    const share = (round * 0.618034) % 1
    return LINES_PER_FUNCTION * Math.floor((share * this.lines.length) / LINES_PER_FUNCTION)
  }

  #source() {
    return { stored: { id: this.id, revision: this.revision } }
  }

  #insertAndRemove(start, text, view = VIEW) {
    return this.#timeAndUndo(
      { edits: [{ start, end: start, text }], view },
      { edits: [{ start, end: start + text.length, text: '' }], view },
    )
  }

  async #timeAndUndo(change, undo) {
    const ms = await this.#patch(change)
    await this.#patch(undo)
    return ms
  }

  #patch(change) {
    const source = this.#source()
    this.revision = randomUUID()
    const request = { version: 1, view: VIEW, ...change }
    return timeJobs(this.engine, [jobOf('editDocument', source, request, { revision: this.revision })])
  }
}

const ACTIONS = {
  'keystroke with its damage': (document, round) => document.type(round, 'x'),
  'new line with its damage': (document, round) => document.type(round, '\n'),
  'keystroke under collapse': (document, round) => document.type(round, 'x', { ...VIEW, collapse: { depth: 1 } }),
  'hit test': (document, round) => document.hitTest(round),
  'fold toggle with its damage': (document, round) => document.toggleFold(round),
}

export async function documents() {
  const rows = []
  for (const language of ['text', 'javascript']) {
    const engine = await startEngine()
    const pair = []
    for (const lineCount of LINE_COUNTS) pair.push(await new StoredDocument(engine, lineCount).open(language))
    for (const [name, act] of Object.entries(ACTIONS)) {
      const timers = pair.map((document) => (round) => act(document, round))
      rows.push(await compareInTurns(`${name}, ${language}`, timers, ROUNDS, BOUND))
    }
  }
  printTable('A warm stored document: 100 lines against 100,000', rows)
}
