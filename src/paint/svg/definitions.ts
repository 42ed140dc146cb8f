import type { Outline } from '../../layout/graphics.js'
import type { OutlinePaths } from '../path-data.js'
import { digestOf, rounded } from './markup.js'

/** Stands in each id until the picture is whole. XML cannot hold it, so no text does. */
const ID_PREFIX = '\0'

/** What one picture writes once and then refers to. */
export class Definitions {
  private markup = ''
  private count = 0
  /** By size in device pixels. */
  private readonly outlineIds = new Map<number, Map<Outline, string>>()

  constructor(private readonly paths: OutlinePaths) {}

  /** Returns the id that it gave to `write`. */
  add(write: (id: string) => string): string {
    const id = ID_PREFIX + (this.count++).toString(36)
    this.markup += write(id)
    return id
  }

  idOf(outline: Outline, size: number): string {
    const ids = this.outlineIds.get(size) ?? new Map<Outline, string>()
    const known = ids.get(outline)
    if (known !== undefined) return known
    const scale = Number((size / outline.unitsPerEm).toPrecision(5))
    const paint = `fill="currentColor"${strokeOf(outline.stroke)}`
    const id = this.add((id) => `<path id="${id}" transform="scale(${scale})" ${paint} d="${this.paths.of(outline)}"/>`)
    this.outlineIds.set(size, ids.set(outline, id))
    return id
  }

  /** The definitions and then the drawing, with their ids made whole. */
  before(drawing: string): string {
    const prefix = `g${digestOf(this.markup, 'base64url').slice(0, 4)}`
    return `<defs>${this.markup}</defs>${drawing}`.replaceAll(ID_PREFIX, prefix)
  }
}

/** The line around an outline that emboldens it, if there is one. */
export const strokeOf = (width: number): string =>
  width > 0 ? ` stroke="currentColor" stroke-width="${rounded(width)}" stroke-linejoin="round"` : ''
