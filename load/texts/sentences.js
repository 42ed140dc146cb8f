// Invented sentences with the statistics that matter to a renderer: word lengths, vocabulary and punctuation.
import { readFileSync } from 'node:fs'
import { CHINESE_SLICES } from '../harness/fonts.js'
import { between, pick, seeded, zipf } from './random.js'

const SENTENCES = 30_000
const WORDS = 6000
const HAN_CHARACTERS = 3500

const ONSETS = 't h s w m b n d l r f c th p g y k sh v st wh ch pr tr gr br cl fl j qu z'.split(' ')
const VOWELS = 'e a o i u ea ou y ee ai oo'.split(' ')
const CODAS = 'n t r s d l ng nd f m st ck ght x'.split(' ')
const ARABIC_LETTERS = [...'اليمونرتبةعدسفهكقأحجشطصىخإضزذثغءئظؤآ']

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index))
const capitalised = (word) => word[0].toUpperCase() + word.slice(1)

/** Distinct words, the commonest shortest. */
function vocabulary(spell) {
  const words = new Set()
  while (words.size < WORDS) words.add(spell(Math.log2(words.size + 2)))
  return [...words]
}

function latinWords(random) {
  const [onset, vowel, coda] = [ONSETS, VOWELS, CODAS].map((sounds) => zipf(random, sounds, 3))
  return vocabulary((rarity) => {
    const length = 0.5 + rarity * (0.05 + 0.45 * random())
    let word = random() < 0.25 ? vowel() : ''
    while (word.length < length) word += onset() + vowel() + (random() < 0.4 ? coda() : '')
    return rarity > 6 && random() < 0.05 ? capitalised(word) : word
  })
}

export function proseSentences() {
  const random = seeded(1)
  const word = zipf(random, latinWords(random), 0.8)
  const joint = () =>
    random() < 0.91 ? ' ' : pick(random, [', ', ', ', ', ', ', ', ', ', '’s ', '’t ', '—', '-', '; '])
  return times(SENTENCES, () => {
    const words = times(2 + Math.floor(random() * random() * 48), () => word() + joint())
    const sentence = capitalised(words.join('') + word()) + pick(random, '........?!')
    return random() < 0.25 ? `“${sentence}” ` : `${sentence} `
  })
}

export function arabicSentences() {
  const random = seeded(2)
  const letter = zipf(random, ARABIC_LETTERS, 4)
  const spell = (rarity) =>
    (rarity > 4 && random() < 0.3 ? 'ال' : '') + times(2 + Math.floor(rarity * 0.45 * random()), letter).join('')
  const word = zipf(random, vocabulary(spell), 3)
  return times(SENTENCES, () => {
    const words = times(between(random, 4, 24), () => word() + (random() < 0.08 ? '، ' : ' '))
    return `${words.join('')}${word()}${pick(random, '......؟')} `
  })
}

/** The font's slices are numbered from its rarest characters to its commonest, which gives a real order of frequency. */
function commonHanCharacters() {
  const codePoints = CHINESE_SLICES.toReversed().flatMap(({ ranges }) =>
    ranges.flatMap(([first, last]) => times(last - first + 1, (step) => first + step)),
  )
  const han = codePoints.filter((codePoint) => codePoint >= 0x4e00 && codePoint <= 0x9fff)
  return han.slice(0, HAN_CHARACTERS).map((codePoint) => String.fromCodePoint(codePoint))
}

export function chineseSentences() {
  const random = seeded(3)
  const character = zipf(random, commonHanCharacters(), 6)
  const clause = () => times(between(random, 3, 14), character).join('')
  return times(SENTENCES, () => {
    const sentence = times(between(random, 1, 4), clause).join('，') + pick(random, '。。。。。？！')
    return random() < 0.15 ? `“${sentence}”` : sentence
  })
}

export function sentencesOfFile(file) {
  const text = readFileSync(file, 'utf8').replace(/\s+/g, ' ').trim()
  const sentences = text.split(/(?<=[.?!][”’"']?) /).map((sentence) => `${sentence} `)
  if (sentences.length < 200) throw new Error(`--text: ${file} has too few sentences to shuffle. Give 200 or more.`)
  return sentences
}
