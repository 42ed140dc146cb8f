/** An sRGB colour packed as 0xRRGGBBAA, not premultiplied. */
export type Color = number

export const alphaOf = (color: Color): number => color & 0xff

export function packColor(red: number, green: number, blue: number, alpha: number): Color {
  return ((red << 24) | (green << 16) | (blue << 8) | alpha) >>> 0
}

/** The same colour with its opacity multiplied by `factor`. */
export function fade(color: Color, factor: number): Color {
  return ((color & 0xffffff00) | Math.round(alphaOf(color) * factor)) >>> 0
}

/** So far along the straight way from `a` to `b`, in each channel on its own. */
export function mix(a: Color, b: Color, share: number): Color {
  const channel = (shift: number): number =>
    Math.round(((a >>> shift) & 0xff) * (1 - share) + ((b >>> shift) & 0xff) * share)
  return packColor(channel(24), channel(16), channel(8), channel(0))
}

/** `top` laid over `bottom`. */
export function composite(top: Color, bottom: Color): Color {
  const topShare = alphaOf(top) / 255
  const bottomShare = (alphaOf(bottom) / 255) * (1 - topShare)
  const alpha = topShare + bottomShare
  if (alpha === 0) return 0
  const channel = (shift: number): number =>
    Math.round((((top >>> shift) & 0xff) * topShare + ((bottom >>> shift) & 0xff) * bottomShare) / alpha)
  return packColor(channel(24), channel(16), channel(8), Math.round(alpha * 255))
}

/** As `#rrggbb`, or `#rrggbbaa` if it is not opaque. */
export function cssOf(color: Color): string {
  const digits = (color >>> 0).toString(16).padStart(8, '0')
  return `#${alphaOf(color) === 255 ? digits.slice(0, 6) : digits}`
}
