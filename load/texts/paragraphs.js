import { pick, seeded } from './random.js'

/** Text as it stands inside a JSON string. Bodies are joined from these, so that making one costs only a copy. */
export const escaped = (text) => Buffer.from(JSON.stringify(text).slice(1, -1))

const LINE_END = escaped('\n')
const PASSAGES = 2000
const PASSAGE_LENGTH = 4000

/** Deals sentences into paragraphs, in an order that does not repeat. */
export class Paragraphs {
  constructor(sentences) {
    this.sentences = sentences.map((text) => ({ text, bytes: escaped(text) }))
  }

  /** Adds sentences to `pieces` up to exactly `length` characters, cutting the last. */
  #fill(random, pieces, length) {
    for (let left = length; left > 0;) {
      const { text, bytes } = pick(random, this.sentences)
      pieces.push(text.length <= left ? bytes : escaped(text.slice(0, left)))
      left -= text.length
    }
  }

  /** Adds a paragraph and gives its length. As in a novel, most have a sentence or two, and a few run long. */
  #add(random, pieces, maxLength) {
    const goesOn = random() < 0.12 ? 0.83 : 0.3
    let length = 0
    do {
      const { text, bytes } = pick(random, this.sentences)
      if (length + text.length > maxLength) {
        pieces.push(escaped(text.slice(0, maxLength - length)))
        return maxLength
      }
      pieces.push(bytes)
      length += text.length
    } while (random() < goesOn)
    return length
  }

  paragraph(random, length) {
    const pieces = []
    this.#fill(random, pieces, length)
    return pieces
  }

  #passage(random, length) {
    const pieces = []
    let left = length - this.#add(random, pieces, length)
    while (left > 0) {
      pieces.push(LINE_END)
      left -= 1 + this.#add(random, pieces, left - 1)
    }
    return pieces
  }

  /** Dealt from passages that were made beforehand, or the driver would take much of the processor from its contender. */
  book(random, length) {
    const own = seeded(5)
    this.passages ??= Array.from({ length: PASSAGES }, () =>
      Buffer.concat([...this.#passage(own, PASSAGE_LENGTH - 1), LINE_END]),
    )
    const count = Math.floor((length - 1) / PASSAGE_LENGTH)
    const dealt = Array.from({ length: count }, () => pick(random, this.passages))
    return dealt.concat(this.#passage(random, length - count * PASSAGE_LENGTH))
  }

  /** About enough to fill the rows and no more, so that nobody gains by skipping what is out of sight. */
  page(random, rows, charactersPerRow) {
    const pieces = []
    for (let left = rows; left > 0;) {
      if (left < rows) pieces.push(LINE_END)
      left -= Math.ceil(this.#add(random, pieces, Math.floor((left - 0.2) * charactersPerRow)) / charactersPerRow)
    }
    return pieces
  }
}

/** Gives stretches of a text as it was written, from pieces made beforehand. */
export class Book {
  constructor(text) {
    const count = Math.floor(text.length / PASSAGE_LENGTH)
    this.texts = Array.from({ length: count }, (_, index) => text.substr(index * PASSAGE_LENGTH, PASSAGE_LENGTH))
    this.passages = this.texts.map(escaped)
  }

  stretch(random, length) {
    const { texts, passages } = this
    const first = Math.floor(random() * texts.length)
    const [lead, pieces] = [Math.min(length, 1 + Math.floor(random() * (PASSAGE_LENGTH - 1))), []]
    pieces.push(escaped(texts[first].slice(-lead)))
    for (let at = first + 1, left = length - lead; left > 0; at++, left -= PASSAGE_LENGTH) {
      const index = at % texts.length
      pieces.push(left >= PASSAGE_LENGTH ? passages[index] : escaped(texts[index].slice(0, left)))
    }
    return pieces
  }
}
