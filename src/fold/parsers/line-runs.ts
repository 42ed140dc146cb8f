import { RegionMarkers } from './markers.js'
import { RANK, type RegionSet } from './regions.js'

/** Folds that go by how lines begin: runs of line comments, runs of imports, and marked regions. */
export class LineRuns {
  private readonly markers: RegionMarkers
  private comments: { start: number; end: number; nextLine: number } | undefined
  private imports: { start: number; end: number; depth: number } | undefined

  constructor(
    private readonly regions: RegionSet,
    private readonly importPattern: RegExp | undefined,
  ) {
    this.markers = new RegionMarkers(regions)
  }

  /** A line begins with a comment. */
  comment(start: number, end: number, isLineComment: boolean): void {
    if (this.markers.read(start) || !isLineComment) return
    const line = this.regions.source.lineAt(start)
    if (this.comments?.nextLine !== line) this.endComments()
    this.comments = { start: this.comments?.start ?? start, end, nextLine: line + 1 }
  }

  /** A line begins with code, inside `depth` brackets. */
  code(start: number, depth: number): void {
    const { source } = this.regions
    if (source.text[start] === '#') this.markers.read(start)
    if (!this.importPattern) return
    this.importPattern.lastIndex = start
    const continues = this.imports && depth > this.imports.depth
    if (!continues && !this.importPattern.test(source.text)) return this.endImports()
    this.imports ??= { start, end: start, depth }
    this.imports.end = source.lineEnd(source.lineAt(start))
  }

  finish(): void {
    this.endComments()
    this.endImports()
  }

  private endComments(): void {
    if (this.comments) this.regions.add(this.comments.start, this.comments.end, 'comment', RANK.highest)
    this.comments = undefined
  }

  private endImports(): void {
    if (this.imports) this.regions.add(this.imports.start, this.imports.end, 'imports', RANK.highest)
    this.imports = undefined
  }
}
