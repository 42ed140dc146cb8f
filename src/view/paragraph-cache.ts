import type { ParagraphView } from './paragraph-view.js'

/** What a paragraph costs beyond its text, in units of text. */
const OVERHEAD = 200
const BUDGET = 3_000_000
const KEPT_BETWEEN_REQUESTS = 64

const costOf = (paragraph: ParagraphView): number => paragraph.length + OVERHEAD

/** The paragraphs laid out lately, by line. Any of them can be made again, so it only saves time. */
export class ParagraphCache {
  private paragraphs = new Map<number, ParagraphView>()
  private cost = 0

  get(line: number): ParagraphView | undefined {
    return this.paragraphs.get(line)
  }

  set(line: number, paragraph: ParagraphView): ParagraphView {
    if (this.cost > BUDGET) this.trim()
    this.paragraphs.set(line, paragraph)
    this.cost += costOf(paragraph)
    return paragraph
  }

  /** Drops `removed` lines from `from` on, and renumbers the later ones as if `added` had taken their place. */
  replace(from: number, removed: number, added: number): void {
    if (removed === 1 && added === 1) return void this.paragraphs.delete(from)
    const kept = [...this.paragraphs].filter(([line]) => line < from || line >= from + removed)
    this.paragraphs = new Map(kept.map(([line, paragraph]) => [line < from ? line : line + added - removed, paragraph]))
  }

  /** Keeps only the newest few, and the few that are dear to make again. */
  trim(): void {
    let excess = this.paragraphs.size - KEPT_BETWEEN_REQUESTS
    this.cost = 0
    for (const [line, paragraph] of this.paragraphs) {
      if (excess-- > 0 && costOf(paragraph) < BUDGET / KEPT_BETWEEN_REQUESTS) this.paragraphs.delete(line)
    }
  }
}
