import { CodeScanner } from './code.js'
import { CSS, JAVASCRIPT } from './dialects.js'
import { RegionMarkers } from './markers.js'
import { RANK, type FoldKind, type RegionSet } from './regions.js'

const TAG_NAME = /\/?([\p{L}_:][^\s<>/"'=]{0,200})/uy

const VOID_ELEMENTS = new Set('area base br col embed hr img input link meta param source track wbr'.split(' '))

/** HTML elements that need no end tag, and the start tags that end each. */
const ENDED_BY = new Map(
  Object.entries({
    li: 'li',
    dt: 'dt dd',
    dd: 'dt dd',
    td: 'td th tr tbody tfoot',
    th: 'td th tr tbody tfoot',
    tr: 'tr tbody tfoot',
    thead: 'tbody tfoot',
    option: 'option optgroup',
    head: 'body',
    p: 'p div ul ol dl li table pre blockquote section h1 h2 h3 h4 h5 h6',
  }).map(([name, enders]) => [name, enders.split(' ')]),
)

/** HTML elements in which `<` opens no tag, and the language inside. */
const RAW_TEXT = new Map([
  ['script', JAVASCRIPT],
  ['style', CSS],
  ['textarea', undefined],
])

const SECTIONS: { open: string; close: string; kind: FoldKind }[] = [
  { open: '<!--', close: '-->', kind: 'comment' },
  { open: '<![CDATA[', close: ']]>', kind: 'code' },
  { open: '<?', close: '?>', kind: 'code' },
]

/** Finds the elements, comments and marked regions of XML or HTML. */
export class MarkupScanner {
  private readonly text: string
  private readonly markers: RegionMarkers
  private readonly open: { name: string; start: number }[] = []
  /** Lets a stray end tag be dismissed without a search. */
  private readonly openCounts = new Map<string, number>()

  constructor(
    private readonly regions: RegionSet,
    private readonly isHtml: boolean,
  ) {
    this.text = regions.source.text
    this.markers = new RegionMarkers(regions)
  }

  scan(): void {
    const { text } = this
    for (let at = text.indexOf('<'); at >= 0;) at = text.indexOf('<', this.passSection(at) ?? this.passTag(at))
    const end = this.regions.source.contentEndBefore(text.length)
    while (this.open.length > 0) this.closeInnermost(end)
  }

  private passSection(start: number): number | undefined {
    const section = SECTIONS.find(({ open }) => this.text.startsWith(open, start))
    if (!section) return undefined
    const close = this.text.indexOf(section.close, start + section.open.length)
    const end = close < 0 ? this.regions.source.contentEndBefore(this.text.length) : close + section.close.length
    if (!this.markers.read(start)) this.regions.add(start, end, section.kind, RANK.lowest)
    return end
  }

  private passTag(start: number): number {
    TAG_NAME.lastIndex = start + 1
    const match = TAG_NAME.exec(this.text)
    if (!match) return start + 1
    const name = this.isHtml ? match[1].toLowerCase() : match[1]
    const end = this.tagEnd(TAG_NAME.lastIndex)
    if (this.text[start + 1] === '/') {
      this.closeElement(name, start)
      return end
    }
    if (this.isHtml) this.closeImplied(name, start)
    if (this.text.startsWith('/>', end - 2) || (this.isHtml && VOID_ELEMENTS.has(name))) {
      this.regions.add(start, end - 1, 'code', RANK.lowest)
      return end
    }
    this.open.push({ name, start })
    this.openCounts.set(name, (this.openCounts.get(name) ?? 0) + 1)
    return this.isHtml && RAW_TEXT.has(name) ? this.passRawText(name, end) : end
  }

  /** After the tag's `>`, or at the next tag if it has none. */
  private tagEnd(at: number): number {
    const { text } = this
    for (let previous = ''; at < text.length; at++) {
      const character = text[at]
      if (character === '>') return at + 1
      if (character === '<') return at
      if (previous === '=' && (character === '"' || character === "'"))
        at = Math.max(at, text.indexOf(character, at + 1))
      if (character > ' ') previous = character
    }
    return at
  }

  private passRawText(name: string, start: number): number {
    const endTag = new RegExp(`</${name}`, 'gi')
    endTag.lastIndex = start
    const end = endTag.exec(this.text)?.index ?? this.text.length
    const dialect = RAW_TEXT.get(name)
    if (dialect) new CodeScanner(this.regions, dialect, { start, end }).scan()
    return end
  }

  private closeImplied(name: string, start: number): void {
    let end: number | undefined
    while (ENDED_BY.get(this.open.at(-1)?.name ?? '')?.includes(name)) {
      this.closeInnermost((end ??= this.regions.source.contentEndBefore(start)))
    }
  }

  /** Elements left open inside this one end with the last of its content. */
  private closeElement(name: string, start: number): void {
    if (!this.openCounts.get(name)) return
    const contentEnd = this.regions.source.contentEndBefore(start)
    while (this.open[this.open.length - 1].name !== name) this.closeInnermost(contentEnd)
    this.closeInnermost(start)
  }

  private closeInnermost(end: number): void {
    const { name, start } = this.open.pop()!
    this.openCounts.set(name, this.openCounts.get(name)! - 1)
    this.regions.add(start, end, 'code')
  }
}
