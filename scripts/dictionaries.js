// Chromium breaks Khmer and Lao by smaller word lists than Node's, so `Intl.Segmenter` wraps them elsewhere. Skia is
// built with Chromium's ICU data, so the lists are taken from the canvas package and written as `Dictionary` reads them.
import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'

const FIRST_LETTERS = { thai: 0xe00, lao: 0xe80, myanmar: 0x1000, khmer: 0x1780 }

/** The header of an ICU dictionary, from its third byte. */
const SIGNATURE = Buffer.from('\xda\x27\x14\0\0\0\0\0\x02\0Dict', 'latin1')
/** Marks a dictionary whose bytes are code points less a base, which the low bits give. */
const OFFSET_TRANSFORM = 0x1000000

/** The native module of this platform, and the ICU data that lies beside it on Windows. */
function canvasFiles() {
  const require = createRequire(import.meta.resolve('@napi-rs/canvas'))
  return Object.keys(require('./package.json').optionalDependencies)
    .flatMap((name) => require.resolve.paths(name).map((modules) => path.join(modules, name)))
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => path.join(folder, name)))
    .filter((file) => /\.(node|dat)$/.test(file))
}

function findTrie(files, firstLetter) {
  for (const bytes of files) {
    for (let at = bytes.indexOf(SIGNATURE); at >= 0; at = bytes.indexOf(SIGNATURE, at + 1)) {
      const indexes = at - 2 + bytes.readUInt16LE(at - 2)
      const [start, end, , , , transform] = [0, 4, 8, 12, 16, 20].map((field) => bytes.readInt32LE(indexes + field))
      if (transform === OFFSET_TRANSFORM + firstLetter) return bytes.subarray(indexes + start, indexes + end)
    }
  }
  throw new Error(`@napi-rs/canvas holds no dictionary for the script at U+${firstLetter.toString(16)}.`)
}

/** The words of one of ICU's `BytesTrie`s, each letter as one byte. */
function wordsIn(trie) {
  const words = []
  /** Where a jump leads and where it ends. The first byte says by its range how many follow, and holds the top bits. */
  function jump(at, first, ranges) {
    const length = ranges.findLastIndex((start) => first >= start)
    const end = at + 1 + length
    const distance = trie.subarray(at + 1, end).reduce((sum, byte) => 256 * sum + byte, first - ranges[length])
    return { to: end + distance, end }
  }
  const value = (at) => jump(at, trie[at] >> 1, [0x10, 0x51, 0x6c, 0x7e])

  function readNode(at, word) {
    const lead = trie[at]
    if (lead === 0) readBranch(at + 2, trie[at + 1] + 1, word)
    else if (lead < 0x10) readBranch(at + 1, lead + 1, word)
    else if (lead < 0x20) readNode(at + lead - 0x0e, [...word, ...trie.subarray(at + 1, at + lead - 0x0e)])
    else {
      words.push(word)
      const isFinal = lead & 1
      if (!isFinal) readNode(value(at).end, word)
    }
  }

  function readBranch(at, count, word) {
    if (count > 5) {
      const { to, end } = jump(at + 1, trie[at + 1], [0, 0xc0, 0xf0, 0xfe])
      readBranch(to, count >> 1, word)
      return readBranch(end, count - (count >> 1), word)
    }
    if (count === 1) return readNode(at + 1, [...word, trie[at]])
    const { to, end } = value(at + 1)
    readNode(trie[at + 1] & 1 ? at + 1 : to, [...word, trie[at]])
    readBranch(end, count - 1, word)
  }

  readNode(0, [])
  return words
}

/** Words that end alike share their edges. The first edge leads to the root. */
function edgesOf(words) {
  const edges = [0]
  const written = new Map()
  function write(group, depth) {
    const byLetter = new Map()
    for (const word of group) {
      if (word.length > depth) (byLetter.get(word[depth]) ?? byLetter.set(word[depth], []).get(word[depth])).push(word)
    }
    if (byLetter.size === 0) return 0
    const node = [...byLetter].map(([letter, rest]) => {
      const endsWord = rest.some((word) => word.length === depth + 1)
      return (write(rest, depth + 1) << 10) | (endsWord ? 0x100 : 0) | letter
    })
    node[node.length - 1] |= 0x200
    const key = node.join()
    if (!written.has(key)) written.set(key, edges.push(...node) - node.length)
    return written.get(key)
  }
  edges[0] = write(words, 0) << 10
  return Uint32Array.from(edges)
}

export function writeDictionaries(folder) {
  mkdirSync(folder, { recursive: true })
  const files = canvasFiles().map((file) => readFileSync(file))
  for (const [script, firstLetter] of Object.entries(FIRST_LETTERS)) {
    writeFileSync(path.join(folder, `${script}.bin`), edgesOf(wordsIn(findTrie(files, firstLetter))))
  }
  copyFileSync(new URL('dictionaries.LICENSE', import.meta.url), path.join(folder, 'LICENSE'))
}
