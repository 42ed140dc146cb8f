import fc from 'fast-check'

/** Set `SEED` and `RUNS` to look further than the quick run that CI makes. */
export const runs = (numRuns: number) => ({
  seed: Number(process.env.SEED ?? 1),
  numRuns: numRuns * Number(process.env.RUNS ?? 1),
})

export const joined = (pieces: string[], maxLength = 30) =>
  fc.array(fc.constantFrom(...pieces), { maxLength, size: 'max' }).map((chosen) => chosen.join(''))

export const LINE_ENDS = ['\n', '\r', '\r\n']
export const LATIN = [
  'a',
  'To',
  'word',
  'office',
  'well-known',
  'AVATAR',
  ' ',
  ' ',
  ' ',
  '  ',
  '\t',
  '(x)',
  '3.5',
  '“it’s”',
  'hy\u00adphen',
]
export const SCRIPTS = [
  'שלום',
  'مرحبا',
  '漢字',
  '「あ」。',
  'ภาษาไทย',
  'हिन्दी',
  'e\u0301',
  '🧑‍🍳',
  '🇯🇵',
  '\u200b',
  '\u0007',
]
