// Full-width CJK punctuation is half empty. Where two such marks meet, a browser drops one of the empty halves.
import type { Range } from '../../common/geometry.js'
import { HALF_WIDTH, UNSAFE_TO_CUT } from '../../text/unit-flags.js'
import type { UnitTable } from '../../text/unit-table.js'
import type { Shaper } from './shaper.js'

type Kind = 'open' | 'close' | 'middle' | 'narrowOpen' | 'narrowClose' | 'other'

/** Lengths are in ems, and 0 where the font has no half-width form. */
interface Mark {
  kind: Kind
  trim: number
  shift: number
}

const OTHER: Mark = { kind: 'other', trim: 0, shift: 0 }
const MIDDLE = /[\xb7\u2027\u3000\u30fb]/
/** Fonts and languages put these on different sides of their square. */
const BY_INK = /[、。，．：；‘’“”]/
const WIDE = /[\u3000-\u303f\uff00-\uff60]/

const TRIMS_NEXT_OPEN: Kind[] = ['open', 'middle', 'close', 'narrowOpen']
const TRIMS_LAST_CLOSE: Kind[] = ['close', 'middle', 'narrowClose']

const mayBeWideMark = (code: number): boolean =>
  (code >= 0x3001 && code <= 0x301f) || (code >= 0xff08 && code <= 0xff60) || (code >= 0x2018 && code <= 0x201d)

function kindByInk(char: string, advance: number, left: number, right: number): Kind {
  if (advance < 0.9) return '‘“'.includes(char) ? 'narrowOpen' : '’”'.includes(char) ? 'narrowClose' : 'other'
  if (right <= advance / 2) return 'close'
  if (left >= advance / 2) return 'open'
  return right - left <= advance / 2 && left >= advance / 4 ? 'middle' : 'other'
}

export class Punctuation {
  private readonly marks = new Map<number, Mark>()

  /** The second shaper gives the half-width forms. */
  constructor(private readonly shapers: [full: Shaper, half: Shaper]) {}

  /** Narrows the marks of a measured run that meet another. The first of a row meets none before it. */
  kern({ text, codes, advances, flags }: UnitTable, run: Range, size: number, startsRow: boolean): void {
    for (let at = run.start; at < run.end; at++) {
      const code = codes[at]
      if (code < 0x2018 || !mayBeWideMark(code)) continue
      const { kind, trim } = this.markOf(code)
      if (trim === 0) continue
      const meetsPrevious =
        kind === 'open' && !(startsRow && at === run.start) && TRIMS_NEXT_OPEN.includes(this.kindAt(text, at - 1))
      if (!meetsPrevious && !(kind === 'close' && TRIMS_LAST_CLOSE.includes(this.kindAt(text, at + 1)))) continue
      advances[at] -= trim * size
      flags[at] |= meetsPrevious ? HALF_WIDTH | UNSAFE_TO_CUT : HALF_WIDTH
    }
  }

  /** What a closing mark can give up at the end of a row. */
  endTrimOf(code: number): number {
    const { kind, trim } = mayBeWideMark(code) ? this.markOf(code) : OTHER
    return kind === 'close' && !'、。，．：；'.includes(String.fromCharCode(code)) ? trim : 0
  }

  /** How far a mark's glyph moves when it is narrowed. */
  shiftOf(code: number): number {
    return this.markOf(code).shift
  }

  private kindAt(text: string, offset: number): Kind {
    const char = text.charAt(offset)
    if (MIDDLE.test(char)) return 'middle'
    if (mayBeWideMark(char.charCodeAt(0))) return this.markOf(char.charCodeAt(0)).kind
    return /\p{Ps}/u.test(char) ? 'narrowOpen' : /\p{Pe}/u.test(char) ? 'narrowClose' : 'other'
  }

  private markOf(code: number): Mark {
    let mark = this.marks.get(code)
    if (!mark) this.marks.set(code, (mark = this.examine(String.fromCharCode(code))))
    return mark
  }

  private examine(char: string): Mark {
    const bracket = /\p{Ps}/u.test(char) ? 'open' : /\p{Pe}/u.test(char) ? 'close' : undefined
    if (!BY_INK.test(char) && !(bracket && WIDE.test(char))) return bracket ? { ...OTHER, kind: 'narrowOpen' } : OTHER
    const [full, half] = this.shapers.map((shaper) => shaper.shapeAlone(char))
    const ink = full.glyphs.length > 0 && this.shapers[0].faces.layersOf(full.glyphs[0].key).at(0)?.outline
    if (!ink || half.glyphs.length === 0) return OTHER
    const [left, right] = [ink.bounds.x / ink.unitsPerEm, (ink.bounds.x + ink.bounds.width) / ink.unitsPerEm]
    return {
      kind: bracket ?? kindByInk(char, full.advances[0], left, right),
      trim: full.advances[0] - half.advances[0],
      shift: half.glyphs[0].x - full.glyphs[0].x,
    }
  }
}
