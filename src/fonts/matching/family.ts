// CSS's rules for the face of a family that comes nearest to a style.
import { clamp } from '../../common/geometry.js'
import type { FaceStyle } from '../face.js'
import type { FontTraits, Interval } from '../files/font-header.js'
import type { TagValues } from '../harfbuzz/font.js'
import type { FontFile } from '../sources/font-file.js'

/** One style of a family, or a variable font's range of them. */
export interface FamilyMember extends FontTraits {
  /** Its place in a collection. */
  index: number
  /** The file that may have this character. Only a bundled font can rule one out unread. */
  fileFor(codePoint: number): FontFile | undefined
}

export interface Family {
  name: string
  /** The same only for families of the same fonts. */
  key: string
  source: 'bundled' | 'custom'
  members: FamilyMember[]
  /** The one script that it is bundled for. */
  script?: string
  /** Whether it can be the fallback for a character, where that is known without reading it. */
  covers?: (codePoint: number) => boolean
}

export interface WantedStyle {
  weight: number
  /** In percent of the normal width. */
  stretch: number
  /** Degrees to the right. */
  slant: number
  /** For fonts with an `opsz` axis. */
  opticalSize: number | undefined
  variations: TagValues
}

/** The slant of `italic` and of a bare `oblique`. Below it Chromium takes an upright face, and leaves it upright. */
export const ITALIC_SLANT = 14

/** Lower is better, in the order in which CSS tries weights. */
function weightDistance(weights: Interval, wanted: number): number {
  const weight = clamp(wanted, ...weights)
  const gap = Math.abs(weight - wanted)
  if (wanted < 400) return weight <= wanted ? gap : 1000 + gap
  if (wanted > 500) return weight >= wanted ? gap : 1000 + gap
  if (weight >= wanted && weight <= 500) return gap
  return (weight < wanted ? 1000 : 2000) + gap
}

function widthDistance(widths: Interval, wanted: number): number {
  const gap = clamp(wanted, ...widths) - wanted
  return Math.abs(gap) + ((wanted > 100 ? gap < 0 : gap > 0) ? 1000 : 0)
}

const canSlant = ({ italic, axes }: FamilyMember): boolean => italic || axes.includes('slnt') || axes.includes('ital')

/** The members that suit best: by width, then by slant, then by weight. Several are parts of one face. */
export function matchingMembers({ members }: Family, { weight, stretch, slant }: WantedStyle): FamilyMember[] {
  const distances: ((member: FamilyMember) => number)[] = [
    (member) => widthDistance(member.width, stretch),
    (member) => (slant < ITALIC_SLANT ? Number(member.italic) : member.italic ? 0 : canSlant(member) ? 1 : 2),
    (member) => weightDistance(member.weight, weight),
  ]
  return distances.reduce((best, distance) => {
    const least = Math.min(...best.map(distance))
    return best.filter((member) => distance(member) === least)
  }, members)
}

/** How a member is varied, or failing that thickened and slanted, to give a style. */
export function faceStyleOf(member: FamilyMember, wanted: WantedStyle): FaceStyle {
  const isItalic = wanted.slant >= ITALIC_SLANT
  const settings = new Map<string, number | undefined>([
    ['wght', clamp(wanted.weight, ...member.weight)],
    ['wdth', clamp(wanted.stretch, ...member.width)],
    ['ital', isItalic ? 1 : undefined],
    ['slnt', wanted.slant !== 0 && !(isItalic && member.axes.includes('ital')) ? -wanted.slant : undefined],
    ['opsz', wanted.opticalSize],
    ...wanted.variations,
  ])
  return {
    index: member.index,
    variations: member.axes.flatMap((tag) =>
      settings.get(tag) === undefined ? [] : [[tag, settings.get(tag)!] as const],
    ),
    emboldened: wanted.weight >= 600 && member.weight[1] < 600,
    slanted: isItalic && !canSlant(member),
  }
}
