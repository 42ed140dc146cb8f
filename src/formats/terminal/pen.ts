// What a terminal writes with, and how "select graphic rendition" changes it.

export interface Pen {
  /** A sum of the flags below. */
  readonly flags: number
  /** `DEFAULT`, an index among the 256 colours, or `TRUE_COLOR` plus 0xRRGGBB. */
  readonly foreground: number
  readonly background: number
  readonly link: string | undefined
}

export const [BOLD, UNDERLINE, DIM, ITALIC, INVERSE, CONCEALED, STRIKE] = [1, 2, 4, 8, 16, 32, 64]
export const DEFAULT = -1
export const TRUE_COLOR = 1 << 24

export const PLAIN_PEN: Pen = { flags: 0, foreground: DEFAULT, background: DEFAULT, link: undefined }

type FlagsByCode = Partial<Record<number, number>>
const SETS: FlagsByCode = {
  1: BOLD,
  2: DIM,
  3: ITALIC,
  4: UNDERLINE,
  7: INVERSE,
  8: CONCEALED,
  9: STRIKE,
  21: UNDERLINE,
}
const CLEARS: FlagsByCode = { 22: BOLD | DIM, 23: ITALIC, 24: UNDERLINE, 27: INVERSE, 28: CONCEALED, 29: STRIKE }

/** The pen after `ESC [ parameters m`. */
export function withRendition(pen: Pen, parameters: string): Pen {
  let { flags, foreground, background } = pen
  const list = parameters.split(';')
  for (let at = 0; at < list.length; at++) {
    const code = parseInt(list[at]) || 0
    if (code === 0) ({ flags, foreground, background } = PLAIN_PEN)
    else if (code === 38 || code === 48 || code === 58) {
      // Its arguments follow after colons, as the standard has it, or as further parameters.
      let values = list[at].split(':').slice(1)
      if (values.length === 0) {
        values = list.slice(at + 1, at + (Number(list[at + 1]) === 2 ? 5 : 3))
        at += values.length
      }
      if (code === 38) foreground = extendedColor(values) ?? foreground
      else if (code === 48) background = extendedColor(values) ?? background
    } else if (code >= 30 && code <= 39) foreground = code === 39 ? DEFAULT : code - 30
    else if (code >= 40 && code <= 49) background = code === 49 ? DEFAULT : code - 40
    else if (code >= 90 && code <= 97) foreground = code - 90 + 8
    else if (code >= 100 && code <= 107) background = code - 100 + 8
    else if (list[at] === '4:0') flags &= ~UNDERLINE
    else flags = (flags | (SETS[code] ?? 0)) & ~(CLEARS[code] ?? 0)
  }
  return { flags, foreground, background, link: pen.link }
}

/** From `5, index` or `2, red, green, blue`. A colour space may stand before the red. */
function extendedColor(values: string[]): number | undefined {
  const [mode, ...rest] = values.map((value) => Number(value) & 0xff)
  if (mode === 5) return rest.at(0)
  if (mode !== 2 || rest.length < 3) return undefined
  const [red, green, blue] = rest.slice(rest.length > 3 ? 1 : 0)
  return TRUE_COLOR + ((red << 16) | (green << 8) | blue)
}
