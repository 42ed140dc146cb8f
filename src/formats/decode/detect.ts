import { isAscii } from 'node:buffer'
import { createRequire } from 'node:module'
import type * as Chardet from 'chardet'
import { ALPHABETS, REPERTOIRES } from './alphabets.js'
import { canonicalEncoding, decodeLossily } from './codecs.js'
import { surpriseInAlphabet, surpriseInRepertoire, surpriseInUtf8 } from './plausibility.js'

const require = createRequire(import.meta.url)

const SAMPLE_BYTES = 2048
/** ASCII bytes kept on each side of the others. */
const CONTEXT = 24
const SKIP_BLOCK = 1024

// Advantages, in the bits by which readings are compared.
const WESTERN_LEAD = 3
const RARER_PAGE_HANDICAP = 4
const FULL_CONFIDENCE_LEAD = 12

/** As XML, HTML, CSS, Python and Emacs declare it. */
const DECLARATION = /(?:coding|charset)\s?[:=]?\s?["']?([\w-]{3,20})/i

/**
 * The likeliest encoding of bytes that are not valid UTF-8. chardet's statistics need a few hundred letters, so they
 * only tip the balance between readings, each of which is judged by how much it looks like some language.
 */
export function detectEncoding(bytes: Buffer): string {
  const sample = sampleBeyondAscii(bytes)
  const surprises = surprisesOf(sample)
  const declared = declaredEncoding(bytes)
  // Text that was converted often keeps its old declaration, so a far better reading overrules it.
  if (declared && !decodeLossily(sample, declared).includes('\ufffd')) {
    const least = Math.min(...surprises.values())
    if ((surprises.get(declared) ?? least) < 1.1 * least) return declared
  }
  const confidences = confidencesOf(sample)
  const scored = [...surprises].map(([encoding, surprise]) => {
    const lead =
      (encoding === 'windows-1252' ? WESTERN_LEAD : 0) + FULL_CONFIDENCE_LEAD * (confidences.get(encoding) ?? 0)
    return { encoding, score: surprise - lead }
  })
  return scored.reduce((best, each) => (each.score < best.score ? each : best)).encoding
}

function surprisesOf(sample: Buffer): Map<string, number> {
  const surprises = new Map<string, number>()
  const note = (encoding: string, surprise: number): void => {
    surprises.set(encoding, Math.min(surprise, surprises.get(encoding) ?? Infinity))
  }
  for (const alphabet of ALPHABETS) {
    for (const [rank, encoding] of alphabet.encodings.entries()) {
      const surprise = surpriseInAlphabet(decodeLossily(sample, encoding), alphabet) + (rank && RARER_PAGE_HANDICAP)
      note(encoding, surprise)
    }
  }
  for (const repertoire of REPERTOIRES) {
    const { encoding } = repertoire
    const handicap = surprises.has(encoding) ? 2 * RARER_PAGE_HANDICAP : 0
    note(encoding, surpriseInRepertoire(decodeLossily(sample, encoding), repertoire) + handicap)
  }
  return surprises.set('utf-8', surpriseInUtf8(sample.toString()))
}

/** chardet's confidence in each encoding, from 0 to 1. */
function confidencesOf(sample: Buffer): Map<string, number> {
  const { analyse } = require('chardet') as typeof Chardet
  const confidences = new Map<string, number>()
  for (const { name, confidence } of analyse(sample)) {
    const encoding = canonicalEncoding(name)
    if (encoding && !confidences.has(encoding)) confidences.set(encoding, confidence / 100)
  }
  return confidences
}

function declaredEncoding(bytes: Buffer): string | undefined {
  const label = DECLARATION.exec(bytes.toString('latin1', 0, 1024))?.[1]
  const encoding = label && canonicalEncoding(label)
  return encoding && !/^(utf|ucs)/.test(encoding) ? encoding : undefined
}

/** The first stretches that hold bytes beyond ASCII, wherever in the file they are: only those tell encodings apart. */
function sampleBeyondAscii(bytes: Buffer): Buffer {
  const pieces: Buffer[] = []
  let room = SAMPLE_BYTES
  let at = 0
  while (room > 0) {
    const previousEnd = at
    while (at < bytes.length && isAscii(bytes.subarray(at, at + SKIP_BLOCK))) at += SKIP_BLOCK
    while (at < bytes.length && bytes[at] < 0x80) at++
    if (at >= bytes.length) break
    const start = Math.max(previousEnd, at - CONTEXT)
    for (let last = at; at < bytes.length && at - last <= CONTEXT && at - start < room + CONTEXT; at++) {
      if (bytes[at] >= 0x80) last = at
    }
    pieces.push(bytes.subarray(start, at))
    room -= at - start
  }
  return Buffer.concat(pieces)
}
