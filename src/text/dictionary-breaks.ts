/** Letters of Thai, Lao, Myanmar and Khmer, which put no spaces between words. */
const UNSPACED =
  // eslint-disable-next-line no-misleading-character-class -- ranges of single units, marks among them
  /[\u0e01-\u0e3a\u0e40-\u0e4e\u0e81-\u0ecf\u0edc-\u0edf\u1000-\u103f\u1050-\u108f\u1780-\u17d3\u17d7\u17dc\u17dd]{2,}/g

// Intl.Segmenter is quadratic on Node 20, so it gets pieces. The dictionary looks a few words ahead, so the
// breaks near a piece's end are left for the next piece to find.
const PIECE = 600
const LOOKAHEAD = 100

let segmenter: Intl.Segmenter | undefined

/** Adds to `breaks` the word boundaries inside each stretch of such letters. */
export function markDictionaryBreaks(text: string, breaks: number[]): void {
  // `matchAll` would copy the pattern for every word.
  if (text.search(UNSPACED) < 0) return
  for (const { 0: letters, index } of text.matchAll(UNSPACED)) {
    segmenter ??= new Intl.Segmenter('th', { granularity: 'word' })
    for (let start = 0; start < letters.length;) {
      const isLast = start + PIECE >= letters.length
      let lastBreak = 0
      for (const word of segmenter.segment(letters.slice(start, start + PIECE))) {
        if (!isLast && word.index > PIECE - LOOKAHEAD) break
        if (word.index > 0) breaks.push(index + start + (lastBreak = word.index))
      }
      start += isLast ? PIECE : lastBreak || PIECE - LOOKAHEAD
    }
  }
}
