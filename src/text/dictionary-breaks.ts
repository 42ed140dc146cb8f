// Thai, Lao, Myanmar and Khmer put no spaces between words. Chromium finds the words with a word list for each and a
// look three words ahead, and so does this, with the same lists.

interface Script {
  name: string
  /** The start of its block of code points. */
  base: number
  /** A stretch with fewer letters is not divided. */
  shortestStretch: number
  /** Unknown letters join the word before them if it is shorter than this, */
  shortWord: number
  /** and if they have fewer than this many letters in common with the start of any word. */
  shortPrefix: number
  /** Matches between two letters where unknown letters may give way to a word. */
  wordGap: RegExp
}

const USUAL = { shortestStretch: 4, shortWord: 3, shortPrefix: 3 }

/** In the order of the groups of `STRETCH`. */
const SCRIPTS: Script[] = [
  { ...USUAL, name: 'thai', base: 0xe00, shortestStretch: 5, wordGap: /(?<![\u0e31เ-ไ])[ก-ฮเ-ไ]/y },
  { ...USUAL, name: 'lao', base: 0xe80, wordGap: /(?<![ເ-ໄ])[ກ-ຮໜໝເ-ໄ]/y },
  { ...USUAL, name: 'myanmar', base: 0x1000, wordGap: /[က-ဪ]/y },
  { ...USUAL, name: 'khmer', base: 0x1780, shortWord: 10, shortPrefix: 5, wordGap: /(?<!\u17d2)[ក-ឳ]/y },
]

/** Letters of one script whose line-breaking class is SA. */
const STRETCH =
  // eslint-disable-next-line no-misleading-character-class -- ranges of single units, marks among them
  /([\u0e01-\u0e3a\u0e40-\u0e4e]+)|([\u0e81-\u0ecf\u0edc-\u0edf]+)|([\u1000-\u103f\u1050-\u108f\u109a-\u109f\ua9e0-\ua9ef\ua9fa-\ua9fe\uaa60-\uaa7f]+)|([\u1780-\u17d3\u17d7\u17dc\u17dd]+)/g

const MARKS = /\p{M}*/uy
/** Thai's signs for an abbreviation and for a repetition, which stay with the word before them. */
const THAI_SUFFIX = /(?:(?<![ฯๆ])ฯ)?(?:(?<!ๆ)ๆ)?/y

// A dictionary is a trie. A node is a row of edges, each `node << 10 | flags | letter`, and edge 0 leads to the root.
const ENDS_WORD = 0x100
const LAST_EDGE = 0x200

/** Where a sticky pattern's match at `start` ends, or `start` if there is none. */
function endOfMatch(pattern: RegExp, text: string, start: number): number {
  pattern.lastIndex = start
  return pattern.test(text) ? pattern.lastIndex : start
}

/** Letters of one script with nothing else between them. */
class Stretch {
  constructor(
    private readonly letters: string,
    private readonly script: Script,
    private readonly edges: Uint32Array,
  ) {}

  /** The end of the word that begins at `start`. */
  wordEnd(start: number): number {
    const { letters, script } = this
    let end = this.likeliestEnd(start)
    if (end < letters.length && end - start < script.shortWord) {
      const next = this.lookUp(end)
      if (next.ends.length === 0 && (end === start || next.prefix < script.shortPrefix)) end = this.nextWordStart(end)
    }
    end = endOfMatch(MARKS, letters, end)
    const suffixEnd = endOfMatch(THAI_SUFFIX, letters, end)
    return suffixEnd > end && !this.startsWord(end) ? suffixEnd : end
  }

  /** The longest word that two more can follow, or else the shortest that one can, or else the longest. */
  private likeliestEnd(start: number): number {
    const { ends } = this.lookUp(start)
    let best = ends.at(-1) ?? start
    if (ends.length < 2 || best === this.letters.length) return best
    for (const end of ends.reverse()) {
      const following = this.lookUp(end).ends
      if (following.length === 0) continue
      best = end
      if (following.some((next) => next === this.letters.length || this.startsWord(next))) break
    }
    return best
  }

  private nextWordStart(unknown: number): number {
    const { letters, script } = this
    let at = unknown + 1
    while (at < letters.length && !(endOfMatch(script.wordGap, letters, at) > at && this.startsWord(at))) at++
    return at
  }

  private startsWord(start: number): boolean {
    return this.lookUp(start).ends.length > 0
  }

  /** The ends of the words that begin at `start`, and how many letters were read to find that there are no more. */
  private lookUp(start: number): { ends: number[]; prefix: number } {
    const { letters, edges } = this
    const ends: number[] = []
    let at = start
    for (let edge = edges[0] >>> 10; edge > 0 && at < letters.length; edge = edges[edge] >>> 10) {
      const letter = letters.charCodeAt(at++) - this.script.base
      while ((edges[edge] & 0xff) !== letter && !(edges[edge] & LAST_EDGE)) edge++
      if ((edges[edge] & 0xff) !== letter) break
      if (edges[edge] & ENDS_WORD) ends.push(at)
    }
    return { ends, prefix: at - start }
  }
}

/** Holds the word lists that have been needed so far, which are under 1 MB in all. */
export class DictionaryBreaker {
  private readonly dictionaries = new Map<Script, Uint32Array>()

  constructor(private readonly readDictionary: (script: string) => Uint32Array) {}

  get bytes(): number {
    return [...this.dictionaries.values()].reduce((sum, edges) => sum + edges.byteLength, 0)
  }

  /** Adds to `breaks` the word boundaries inside each stretch of such letters. */
  addBreaks(text: string, breaks: number[]): void {
    // `matchAll` would copy the pattern for every word.
    if (text.search(STRETCH) < 0) return
    for (const match of text.matchAll(STRETCH)) {
      const [letters, ...groups] = match
      const script = SCRIPTS[groups.indexOf(letters)]
      if (letters.length < script.shortestStretch) continue
      const stretch = new Stretch(letters, script, this.dictionaryOf(script))
      for (let end = stretch.wordEnd(0); end < letters.length; end = stretch.wordEnd(end))
        breaks.push(match.index + end)
    }
  }

  private dictionaryOf(script: Script): Uint32Array {
    const edges = this.dictionaries.get(script) ?? this.readDictionary(script.name)
    this.dictionaries.set(script, edges)
    return edges
  }
}
