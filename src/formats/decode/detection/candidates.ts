// The encodings that detection chooses among. A handicap is in bits: each one halves the odds before the bytes are seen.

/** Languages, and the code pages that they are written in, each with its handicap. */
export interface Family {
  languages: string[]
  encodings: Record<string, number>
}

const family = (languages: string, encodings: Record<string, number>): Family => ({
  languages: languages.split(' '),
  encodings,
})

export const FAMILIES = [
  family('en fr de es pt it nl sv da nb fi ca is et ga eu sq', {
    'windows-1252': 0,
    'iso-8859-15': 5,
    cp437: 6,
    cp850: 6,
    macintosh: 7,
  }),
  family('pl cs sk hu hr sl ro de', {
    'windows-1250': 3,
    'iso-8859-2': 4,
    cp852: 7,
    maccenteuro: 11,
    'iso-8859-16': 12,
  }),
  family('lt lv et pl', { 'windows-1257': 6, 'iso-8859-13': 9, 'iso-8859-4': 10, cp775: 11, 'iso-8859-10': 13 }),
  family('tr', { 'windows-1254': 3, cp857: 9 }),
  family('eo mt tr', { 'iso-8859-3': 11 }),
  family('vi-marks', { 'windows-1258': 7 }),
  family('vi', { viscii: 13 }),
  family('ru uk bg sr be mk', {
    'windows-1251': 2,
    'koi8-r': 6,
    cp866: 6,
    'koi8-u': 8,
    'iso-8859-5': 9,
    maccyrillic: 10,
    cp855: 12,
  }),
  family('el', { 'windows-1253': 5, 'iso-8859-7': 6, cp737: 11 }),
  family('he he-visual', { 'windows-1255': 5, cp862: 12 }),
  family('ar fa', { 'windows-1256': 4, 'iso-8859-6': 10 }),
  family('th', { 'windows-874': 5 }),
]

/** Handicaps for the languages that fewer files are written in. */
export const RARER_LANGUAGES = new Map(
  'fi ca is et ga eu sq sk sl lt lv eo mt be mk he-visual'.split(' ').map((language) => [language, 3]),
)

/** A language written in a multi-byte encoding. */
export interface Repertoire {
  encoding: string
  language: string
  handicap: number
  /** The two-byte codes, inclusive, that its standard sets aside for everyday ideographs or syllables. */
  everyday: [number, number]
}

export const REPERTOIRES: Repertoire[] = [
  { encoding: 'shift_jis', language: 'ja', handicap: 3, everyday: [0x889f, 0x9872] },
  { encoding: 'euc-jp', language: 'ja', handicap: 6, everyday: [0xb0a1, 0xcfd3] },
  { encoding: 'gb18030', language: 'zh_CN', handicap: 2, everyday: [0xb0a1, 0xd7f9] },
  { encoding: 'big5', language: 'zh_TW', handicap: 4, everyday: [0xa440, 0xc67e] },
  { encoding: 'euc-kr', language: 'ko', handicap: 3, everyday: [0xb0a1, 0xc8fe] },
  // Japanese and traditional Chinese, as saved on a computer in mainland China.
  { encoding: 'gb18030', language: 'ja', handicap: 14, everyday: [0xb0a1, 0xd7f9] },
  { encoding: 'gb18030', language: 'zh_TW', handicap: 10, everyday: [0xb0a1, 0xd7f9] },
]
