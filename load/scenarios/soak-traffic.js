// Traffic that never settles, so that any cache without a bound keeps growing.
import { JSON_HEADERS } from '../harness/drive.js'
import { between, pick } from '../texts/random.js'

/** The first and last letter of Latin, Greek, Cyrillic, Hebrew, Arabic, Devanagari, Thai, kana, Han, Hangul and emoji. */
const ALPHABETS = ['az', 'αω', 'ая', 'את', 'اغ', 'कह', 'กฮ', 'ぁん', '一龥', '가힣', '😀🙏'].map((ends) =>
  [...ends].map((letter) => letter.codePointAt(0)),
)
const FORMATS = ['png', 'png', 'png', 'svg', 'webp', 'jpeg']
const LANGUAGES = ['javascript', 'python', 'json', 'markdown', 'html', 'rust']
const THEMES = ['github-light', 'github-dark']

export class SoakTraffic {
  answered = 0

  constructor(origin, families, random) {
    Object.assign(this, { origin, families, random })
  }

  /** One request or, for a stored document, a few. Throws unless each succeeds. */
  visit() {
    const { random } = this
    const chance = random()
    if (chance < 0.15) return this.#useDocument()
    const request = { ...this.#view(), text: random() < 0.2 ? this.#code() : this.#prose() }
    if (chance < 0.35) return this.#call('POST', '/v1/layout', request)
    if (chance < 0.45) return this.#call('POST', '/v1/view-to-model', { ...request, points: [{ x: 90, y: 40 }] })
    if (chance < 0.55) return this.#call('POST', '/v1/thumbnail', { ...request, ...this.#image() })
    return this.#call('POST', '/v1/render', { ...request, ...this.#image(), viewport: { height: 400 } })
  }

  async #useDocument() {
    const created = await this.#call('POST', '/v1/documents', { text: this.#code() + this.#prose() })
    const { id, version } = JSON.parse(created)
    const view = this.#view()
    const edits = [{ start: 0, end: 0, text: this.#prose() }]
    await this.#call('PATCH', `/v1/documents/${id}`, { version, edits, view })
    await this.#call('POST', '/v1/render', { document: id, ...view, ...this.#image(), viewport: { height: 400 } })
    // The others are left to expire.
    if (this.random() < 0.5) await this.#call('DELETE', `/v1/documents/${id}`)
  }

  async #call(method, path, body) {
    const content = body && { headers: JSON_HEADERS, body: JSON.stringify(body) }
    const response = await fetch(this.origin + path, { method, ...content, signal: AbortSignal.timeout(30_000) })
    const reply = Buffer.from(await response.arrayBuffer())
    if (!response.ok) throw new Error(`${method} ${path} answered ${response.status}: ${reply}`)
    this.answered++
    return reply
  }

  #word([first, last] = ALPHABETS[0]) {
    const length = between(this.random, 2, 9)
    return String.fromCodePoint(...Array.from({ length }, () => between(this.random, first, last)))
  }

  #prose() {
    const { random } = this
    const alphabets = [ALPHABETS[0], pick(random, ALPHABETS)]
    const word = () => this.#word(pick(random, alphabets)) + (random() < 0.05 ? '\n' : ' ')
    return Array.from({ length: between(random, 10, 120) }, word).join('')
  }

  #code() {
    const block = () =>
      `function ${this.#word()}(${this.#word()}) {\n\treturn "${this.#word()}" // ${this.#word()}\n}\n`
    return Array.from({ length: between(this.random, 2, 12) }, block).join('')
  }

  #view() {
    const { random } = this
    return {
      width: between(random, 200, 900),
      font: {
        family: pick(random, this.families),
        size: between(random, 800, 3200) / 100,
        weight: 100 * between(random, 1, 9),
        style: random() < 0.2 ? 'italic' : 'normal',
      },
      ...(random() < 0.25 && { language: pick(random, LANGUAGES), theme: pick(random, THEMES), lineNumbers: true }),
    }
  }

  #image() {
    const { random } = this
    return {
      format: pick(random, FORMATS),
      svgText: pick(random, ['paths', 'text']),
      scale: pick(random, [1, 1, 1.5, 2]),
      color: `rgb(${between(random, 0, 255)} ${between(random, 0, 255)} 80)`,
    }
  }
}
