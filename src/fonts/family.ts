import { clamp } from '../common/geometry.js'
import { Face } from './face.js'
import type { FontFile } from './font-file.js'

/** One weight and slant of a family, or a variable font's range of weights. */
export interface FamilyMember {
  lightest: number
  boldest: number
  italic: boolean
  /** The file that may have this character. Only a font that comes in slices can rule one out unread. */
  fileFor(codePoint: number): FontFile | undefined
}

export interface Family {
  name: string
  source: 'bundled' | 'custom'
  members: FamilyMember[]
}

/** A family in one style: gives the face that has a character, if any does. */
export type FaceFinder = (codePoint: number) => Face | undefined

/** Variable weights are rounded to this, which bounds the number of faces. */
const WEIGHT_STEP = 25

/** Lower is better, in the order in which CSS tries weights. */
function distance({ lightest, boldest }: FamilyMember, wanted: number): number {
  const weight = clamp(wanted, lightest, boldest)
  const gap = Math.abs(weight - wanted)
  if (wanted < 400) return weight <= wanted ? gap : 1000 + gap
  if (wanted > 500) return weight >= wanted ? gap : 1000 + gap
  if (weight >= wanted && weight <= 500) return gap
  return (weight < wanted ? 1000 : 2000) + gap
}

export function styleOfFamily(family: Family, weight: number, italic: boolean): FaceFinder {
  const rank = (member: FamilyMember): number => distance(member, weight) + (member.italic === italic ? 0 : 10_000)
  const member = family.members.reduce((best, other) => (rank(other) < rank(best) ? other : best))
  const { lightest, boldest } = member
  const style = {
    weight: lightest < boldest ? clamp(Math.round(weight / WEIGHT_STEP) * WEIGHT_STEP, lightest, boldest) : undefined,
    emboldened: weight >= 600 && boldest < 600,
    slanted: italic && !member.italic,
  }
  return (codePoint) => {
    const file = member.fileFor(codePoint)
    const face = file && Face.of(file, style)
    return face?.has(codePoint) ? face : undefined
  }
}
