// The folds between two marks, and the runs of comments and imports.
import type { Line, Mark } from './lexer.js'
import { LINE_END, RANK, type Place, type RegionSet } from './regions.js'

interface Opened extends Place {
  anchor: Mark
}

/** In `f([{` it is the brace that folds. */
const rankOf = (name: string): number =>
  name === '}' || name === 'element' ? RANK.block : name === ']' ? RANK.list : RANK.lowest

/** Brackets, and the lexer's frames among them. Frames always pair, and no bracket closes past one. */
class Brackets {
  private readonly open: Opened[] = []
  /** The places in `open` of the braces and frames. */
  private readonly walls: number[] = []

  constructor(
    private readonly regions: RegionSet,
    private readonly bracketsFold: boolean,
  ) {}

  get depth(): number {
    return this.open.length
  }

  read(mark: Mark, line: number): void {
    const { open, walls } = this
    const isWall = mark.type === 'frame' || mark.name === '}'
    if (mark.opens) {
      if (isWall) walls.push(open.length)
      open.push({ line, anchor: mark })
      return
    }
    const wall = walls.at(-1) ?? -1
    if (mark.type === 'frame') {
      let index = open.length - 1
      while (open[index].anchor.type !== 'frame') index--
      if (index + 1 < open.length) this.closeDownTo(index + 1, this.regions.textEndBefore(line, mark))
      this.closeDownTo(index, { line, anchor: mark })
      return
    }
    // A brace abandons whatever was left open inside it. The other closers abandon one bracket at most.
    const last = open.length - 1
    const index = isWall ? wall : last > wall && open[last].anchor.name !== mark.name ? last - 1 : last
    if (index < 0 || open[index].anchor.name !== mark.name) return
    while (open.length > index + 1) open.pop()
    this.closeDownTo(index, { line, anchor: mark })
  }

  closeDownTo(depth: number, end: Place): void {
    while (this.open.length > depth) {
      const start = this.open.pop()!
      const { type, name } = start.anchor
      if (this.walls.at(-1) === this.open.length) this.walls.pop()
      if (type === 'frame' ? name !== 'embedded' : this.bracketsFold)
        this.regions.add(start, end, name === 'comment' ? 'comment' : 'code', rankOf(name))
    }
  }
}

/** HTML elements that need no end tag, and the start tags that end each. */
export const ENDED_BY = new Map(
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

/** Pairs that are known by name: elements, a template's blocks, or marked regions. */
class NamedPairs {
  private readonly open: Opened[] = []
  /** Lets a stray end be dismissed without a search. */
  private readonly openCounts = new Map<string, number>()

  constructor(
    private readonly regions: RegionSet,
    private readonly kind: 'code' | 'region',
  ) {}

  get depth(): number {
    return this.open.length
  }

  read(mark: Mark, line: number): void {
    const { name } = mark
    const count = this.openCounts.get(name) ?? 0
    if (mark.opens) {
      this.open.push({ line, anchor: mark })
      this.openCounts.set(name, count + 1)
    } else if (count > 0) {
      this.closeWhile((inner) => inner !== name, line, mark)
      this.closeInnermost({ line, anchor: mark })
    }
  }

  /** Those that were left open end with the last of their content. */
  closeWhile(isEnded: (name: string) => boolean, line: number, mark?: Mark): void {
    let end: Place | undefined
    while (this.open.length > 0 && isEnded(this.open[this.open.length - 1].anchor.name))
      this.closeInnermost((end ??= this.regions.textEndBefore(line, mark)))
  }

  private closeInnermost(end: Place): void {
    const start = this.open.pop()!
    this.openCounts.set(start.anchor.name, this.openCounts.get(start.anchor.name)! - 1)
    this.regions.add(start, end, this.kind, this.kind === 'region' ? RANK.highest : RANK.block)
  }
}

/** Adds the folds that marks make. Returns how many brackets and frames are open at the start of each line. */
export function findPairs(regions: RegionSet, bracketsFold: boolean): Int32Array {
  const { lines } = regions
  const depths = new Int32Array(lines.length)
  const brackets = new Brackets(regions, bracketsFold)
  const [element, block] = [new NamedPairs(regions, 'code'), new NamedPairs(regions, 'code')]
  const region = new NamedPairs(regions, 'region')
  for (let line = 0; line < lines.length; line++) {
    const { role, marks } = lines[line]
    // A bracket that was left open must not swallow the statements after it.
    if (marks.length > 0 && marks[0].type === 'statement') brackets.closeDownTo(0, regions.textEndBefore(line))
    depths[line] = brackets.depth
    lines[line].isTopLevel = role === 'code' && brackets.depth + element.depth + block.depth + region.depth === 0
    for (let index = 0; index < marks.length; index++) {
      const mark = marks[index]
      const { type } = mark
      if (type === 'bracket' || type === 'frame') brackets.read(mark, line)
      else if (type === 'element') element.read(mark, line)
      else if (type === 'block') block.read(mark, line)
      else if (type === 'region') region.read(mark, line)
      else if (type === 'startTag') element.closeWhile((name) => !!ENDED_BY.get(name)?.includes(mark.name), line, mark)
    }
  }
  brackets.closeDownTo(0, regions.textEndBefore(lines.length))
  for (const pairs of [element, block]) pairs.closeWhile(() => true, lines.length)
  return depths
}

/** Folds consecutive lines that hold only a line comment, and imports with the blank lines and comments between. */
export function findRuns(regions: RegionSet, depths: Int32Array): void {
  const { lines } = regions
  const add = (first: number, last: number, kind: 'comment' | 'imports'): void =>
    regions.add({ line: first, anchor: lines[first] }, { line: last, anchor: LINE_END }, kind, RANK.highest)
  let [firstComment, firstImport, lastImport] = [-1, -1, -1]
  for (let line = 0; line <= lines.length; line++) {
    const role: Line['role'] = line < lines.length ? lines[line].role : 'code'
    if (role !== 'lineComment' && firstComment >= 0) add(firstComment, line - 1, 'comment')
    if (role !== 'lineComment') firstComment = -1
    else if (firstComment < 0) firstComment = line
    if (role === 'import' && firstImport < 0) firstImport = line
    if (firstImport < 0 || (role !== 'code' && role !== 'import')) continue
    if (role === 'import' || (line < lines.length && depths[line] > depths[firstImport])) lastImport = line
    else {
      add(firstImport, lastImport, 'imports')
      firstImport = -1
    }
  }
}
