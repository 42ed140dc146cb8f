import { LRUCache } from 'lru-cache'
import type { Range } from '../../common/geometry.js'
import type { PathCommand } from '../../layout/graphics.js'
import type { ColorLayer, GlyphDrawer } from './drawing.js'
import { tagOf, type HarfBuzz } from './instance.js'
import { subsetFont } from './subset.js'

/** OpenType features or variation axes, with their values. A later one wins. */
export type TagValues = readonly (readonly [tag: string, value: number])[]

export interface ShapeSettings {
  /** An ISO 15924 tag, or empty for HarfBuzz to find. */
  script: string
  rtl: boolean
  language: string
  features: TagValues
}

/** A glyph as shaping placed it. Lengths are in the font's units, with y pointing up. */
export interface PlacedGlyph {
  glyph: number
  /** The offset of the first character that it stands for. */
  cluster: number
  /** Cutting the text before it would change the glyphs. */
  isTied: boolean
  advance: number
  x: number
  y: number
}

const WRITABLE_MEMORY = 2
const [LEFT_TO_RIGHT, RIGHT_TO_LEFT] = [4, 5]
const UNSAFE_TO_BREAK = 1
const MARK_CLASS = 3
const DEFAULT_LANGUAGE = 0xffff
/** The integers in each of HarfBuzz's records of a glyph. */
const RECORD = 5
const MAX_TAGS = 512
const MAX_FONTS_OF_FILE = 32

/** No font has more glyphs than 16 bits can number, but a damaged `cmap` can name one. */
const soundGlyph = (glyph: number): number => (glyph >>> 16 === 0 ? glyph : 0)

/** A font file inside an instance. */
export class LoadedFile {
  readonly length: number
  private readonly address: number
  private readonly blob: number
  private readonly faces = new Map<number, number>()
  private readonly fonts = new LRUCache<string, HarfBuzzFont>({
    max: MAX_FONTS_OF_FILE,
    dispose: (font) => this.hb.call.hb_font_destroy(font.address),
  })

  constructor(
    readonly hb: HarfBuzz,
    readonly drawer: GlyphDrawer,
    bytes: Uint8Array,
  ) {
    this.length = bytes.length
    this.address = hb.keep(bytes)
    this.blob = hb.call.hb_blob_create(this.address, this.length, WRITABLE_MEMORY, 0, 0)
  }

  get bytes(): Uint8Array {
    return this.hb.bytes.subarray(this.address, this.address + this.length)
  }

  /** One of its fonts, good until the next call. `key` stands for `index` and `variations`. */
  font(key: string, index: number, variations: TagValues): HarfBuzzFont {
    let font = this.fonts.get(key)
    if (font) return font
    if (!this.faces.has(index)) this.faces.set(index, this.hb.call.hb_face_create(this.blob, index))
    this.fonts.set(key, (font = new HarfBuzzFont(this, index, this.faces.get(index)!, variations)))
    return font
  }
}

/** What HarfBuzz can tell of one font at one setting of its axes. Lengths are in the font's units. */
export class HarfBuzzFont {
  readonly address: number
  private readonly hb: HarfBuzz

  constructor(
    private readonly file: LoadedFile,
    private readonly index: number,
    private readonly face: number,
    private readonly variations: TagValues,
  ) {
    const hb = (this.hb = file.hb)
    this.address = hb.call.hb_font_create(face)
    if (variations.length === 0) return
    for (const [at, [tag, value]] of variations.entries()) {
      hb.ints[(hb.scratch >> 2) + 2 * at] = tagOf(tag)
      hb.floats[(hb.scratch >> 2) + 2 * at + 1] = value
    }
    hb.call.hb_font_set_variations(this.address, hb.scratch, variations.length)
  }

  get unitsPerEm(): number {
    return this.hb.call.hb_face_get_upem(this.face)
  }

  /** As a browser takes them: from `hhea`, or from `OS/2` if that asks for it or `hhea` has none. */
  get extents(): { ascent: number; descent: number; lineGap: number } {
    this.hb.call.hb_font_get_h_extents(this.address, this.hb.scratch)
    let [ascent, descent, lineGap] = this.results(3)
    const os2 = ascent || descent ? undefined : this.table('OS/2')
    if (os2 && os2.length >= 78) {
      ;[ascent, descent, lineGap] = [68, 70, 72].map((field) => os2.readInt16BE(field))
      if (!ascent && !descent) [ascent, descent, lineGap] = [os2.readUInt16BE(74), -os2.readUInt16BE(76), 0]
    }
    return { ascent, descent: -descent, lineGap }
  }

  /** A view of a table, good until the next call. It is empty if there is none. */
  table(tag: string): Buffer {
    const { call } = this.hb
    const blob = call.hb_face_reference_table(this.face, tagOf(tag))
    const [start, length] = [call.hb_blob_get_data(blob, 0), call.hb_blob_get_length(blob)]
    call.hb_blob_destroy(blob)
    return Buffer.from(this.hb.bytes.buffer, start, length)
  }

  /** Those that it has glyphs for, in order. */
  get codePoints(): Int32Array {
    const { call } = this.hb
    const set = call.hb_set_create()
    call.hb_face_collect_unicodes(this.face, set)
    const count = call.hb_set_get_population(set)
    const list = call.malloc(4 * count)
    call.hb_set_next_many(set, -1, list, count)
    const codePoints = this.hb.ints.slice(list >> 2, (list >> 2) + count)
    call.free(list)
    call.hb_set_destroy(set)
    return codePoints
  }

  /** 0 if it has none. */
  glyphOf(codePoint: number): number {
    const { hb } = this
    return (
      hb.call.hb_font_get_nominal_glyph(this.address, codePoint, hb.scratch) && soundGlyph(hb.ints[hb.scratch >> 2])
    )
  }

  advanceOf(glyph: number): number {
    return this.hb.call.hb_font_get_glyph_h_advance(this.address, glyph)
  }

  hasInk(glyph: number): boolean {
    const { hb } = this
    return (
      hb.call.hb_font_get_glyph_extents(this.address, glyph, hb.scratch) !== 0 && hb.ints[(hb.scratch >> 2) + 2] !== 0
    )
  }

  isMark(glyph: number): boolean {
    return this.hb.call.hb_ot_layout_get_glyph_class(this.face, glyph) === MARK_CLASS
  }

  /** Whether the font has the feature for a script, or for the default script that stands in for it. */
  hasFeature(table: 'GSUB' | 'GPOS', feature: string, script: string): boolean {
    const { hb, face } = this
    const { call, scratch } = hb
    const tags = (read: (count: number, list: number) => void): number[] => {
      hb.ints[scratch >> 2] = MAX_TAGS
      read(scratch, scratch + 4)
      return this.results(hb.ints[scratch >> 2] + 1).slice(1)
    }
    const own = tags((count, list) => call.hb_ot_tags_from_script_and_language(tagOf(script), 0, count, list, 0, 0))
    const scripts = tags((count, list) => call.hb_ot_layout_table_get_script_tags(face, tagOf(table), 0, count, list))
    const chosen = [...own, ...['DFLT', 'dflt', 'latn'].map(tagOf)].find((tag) => scripts.includes(tag))
    if (chosen === undefined) return false
    const index = scripts.indexOf(chosen)
    return tags((count, list) =>
      call.hb_ot_layout_language_get_feature_tags(face, tagOf(table), index, DEFAULT_LANGUAGE, 0, count, list),
    ).includes(tagOf(feature))
  }

  /** The glyphs of a range from left to right. The text around it is context. It must be under 2,000 units long. */
  shape(text: string, { start, end }: Range, { script, rtl, language, features }: ShapeSettings): PlacedGlyph[] {
    const { hb } = this
    const { call, buffer, scratch, units } = hb
    for (let at = 0; at < text.length; at++) units[(scratch >> 1) + at] = text.charCodeAt(at)
    call.hb_buffer_clear_contents(buffer)
    call.hb_buffer_add_utf16(buffer, scratch, text.length, start, end - start)
    call.hb_buffer_set_direction(buffer, rtl ? RIGHT_TO_LEFT : LEFT_TO_RIGHT)
    call.hb_buffer_set_language(buffer, hb.languageOf(language))
    if (script) call.hb_buffer_set_script(buffer, tagOf(script))
    else call.hb_buffer_guess_segment_properties(buffer)
    for (let index = 0, at = scratch >> 2; index < features.length; index++) {
      hb.ints[at++] = tagOf(features[index][0])
      hb.ints[at++] = features[index][1]
      // It holds from the start of the text to its end.
      hb.ints[at++] = 0
      hb.ints[at++] = -1
    }
    call.hb_shape(this.address, buffer, scratch, features.length)
    return this.readGlyphs()
  }

  pathOf(glyph: number): PathCommand[] {
    return this.file.drawer.pathOf(this.address, glyph)
  }

  colorLayersOf(glyph: number): ColorLayer[] {
    return this.file.drawer.colorLayersOf(this.address, glyph)
  }

  subset(codePoints: Iterable<number>): Uint8Array {
    const { file, index, variations } = this
    return subsetFont(this.hb.modules, { bytes: file.bytes, index, variations }, codePoints)
  }

  private readGlyphs(): PlacedGlyph[] {
    const { call, buffer } = this.hb
    let info = call.hb_buffer_get_glyph_infos(buffer, 0) >> 2
    let position = call.hb_buffer_get_glyph_positions(buffer, 0) >> 2
    const { ints } = this.hb
    const glyphs: PlacedGlyph[] = []
    for (let left = call.hb_buffer_get_length(buffer); left > 0; left--, info += RECORD, position += RECORD) {
      glyphs.push({
        glyph: soundGlyph(ints[info]),
        cluster: ints[info + 2],
        isTied: (ints[info + 1] & UNSAFE_TO_BREAK) !== 0,
        advance: ints[position],
        x: ints[position + 2],
        y: ints[position + 3],
      })
    }
    return glyphs
  }

  private results(count: number): number[] {
    const { ints, scratch } = this.hb
    return [...ints.subarray(scratch >> 2, (scratch >> 2) + count)]
  }
}
