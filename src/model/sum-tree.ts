const FAN_OUT = 32

/** Each entry has a number in every column. The first `sums` columns add up; the rest keep their maximum. */
export interface Columns {
  count: number
  sums: number
}

/** A leaf has `values`, `items` and `hiddenEntries`; a branch has `children`. */
class Node<Item> {
  size = 0
  readonly totals: number[]
  /** Leaves the whole node out of its parent's totals, whatever the nodes below say. */
  hidden = false
  hidesAny = false

  constructor(
    columns: Columns,
    readonly children: Node<Item>[] | undefined,
    readonly values: number[] = [],
    readonly items: Item[] = [],
    readonly hiddenEntries: boolean[] = [],
  ) {
    this.totals = new Array<number>(columns.count)
  }
}

function allShown(count: number): boolean[] {
  const hidden = new Array<boolean>(count)
  for (let at = 0; at < count; at++) hidden[at] = false
  return hidden
}

/**
 * A list that knows its running totals: a B-tree in which lookups, changes and hiding a stretch cost O(log n).
 * Hidden entries keep their values but count for nothing. Nodes split when full and go when empty but never merge,
 * which still bounds the depth by the logarithm of all that was ever inserted.
 */
export class SumTree<Item = never> {
  private root: Node<Item>
  /** The leaf found last and the index of its first entry, since entries are mostly read in order. */
  private finger: { leaf: Node<Item>; first: number } | undefined = undefined

  /** `values` holds the columns of one entry after another. `items` is empty, or has one item an entry. It keeps both. */
  constructor(
    private readonly columns: Columns,
    values: number[],
    items: Item[] = [],
  ) {
    this.root = this.rootOver(this.leaves(values, items, allShown(values.length / columns.count)))
  }

  get length(): number {
    return this.root.size
  }

  total(column: number): number {
    return this.root.totals[column]
  }

  value(index: number, column: number): number {
    const { leaf, first } = this.locate(index)
    return leaf.values[(index - first) * this.columns.count + column]
  }

  item(index: number): Item {
    const { leaf, first } = this.locate(index)
    return leaf.items[index - first]
  }

  allItems(): Item[] {
    const collect = (node: Node<Item>): Item[] => node.children?.flatMap(collect) ?? node.items
    return collect(this.root)
  }

  /** The total of a column over the entries before `index`. */
  sumBefore(index: number, column: number): number {
    if (index >= this.length) return this.total(column)
    let sum = 0
    let node = this.root
    while (node.children) {
      let at = 0
      for (; index >= node.children[at].size; at++) {
        const child = node.children[at]
        if (!child.hidden) sum += child.totals[column]
        index -= child.size
      }
      node = node.children[at]
      if (node.hidden) return sum
    }
    for (let at = 0; at < index; at++) if (!node.hiddenEntries[at]) sum += node.values[at * this.columns.count + column]
    return sum
  }

  /** The first entry that takes a column's running total past `sum`, or the length if none does. */
  find(column: number, sum: number): number {
    if (sum >= this.total(column)) return this.length
    let index = 0
    let node = this.root
    while (node.children) {
      for (const child of node.children) {
        node = child
        if (!child.hidden) {
          if (sum < child.totals[column]) break
          sum -= child.totals[column]
        }
        index += child.size
      }
    }
    for (let at = 0; ; at++) {
      if (!node.hiddenEntries[at]) sum -= node.values[at * this.columns.count + column]
      if (sum < 0 || at === node.size - 1) return index + at
    }
  }

  /** Replaces `count` entries at `index`. The new ones are not hidden. */
  splice(index: number, count: number, values: number[], items: Item[] = []): void {
    this.finger = undefined
    this.root = this.rootOver(this.spliceIn(this.root, index, count, values, items))
  }

  /** Hides or shows the entries from `start` up to `end`. */
  setHidden(start: number, end: number, hidden: boolean): void {
    if (start < end) this.setHiddenIn(this.root, start, end, hidden)
  }

  /**
   * Offers `revise` each shown entry whose `column` is not zero, in order, until it returns nothing.
   * It gets the entry's index and returns its new values; it must not use the tree.
   */
  revise(column: number, revise: (index: number) => number[] | undefined): void {
    this.reviseIn(this.root, 0, column, revise)
  }

  private locate(index: number): { leaf: Node<Item>; first: number } {
    const { finger } = this
    if (finger && index >= finger.first && index < finger.first + finger.leaf.size) return finger
    let node = this.root
    let first = 0
    while (node.children) {
      let at = 0
      while (index >= first + node.children[at].size) first += node.children[at++].size
      node = node.children[at]
    }
    return (this.finger = { leaf: node, first })
  }

  private reviseIn(
    node: Node<Item>,
    first: number,
    column: number,
    revise: (index: number) => number[] | undefined,
  ): boolean {
    if (node.hidden || node.totals[column] === 0) return true
    const { count } = this.columns
    let goOn = true
    if (node.children) {
      for (const child of node.children) {
        if (!(goOn = this.reviseIn(child, first, column, revise))) break
        first += child.size
      }
    } else {
      for (let at = 0; goOn && at < node.size; at++) {
        if (node.hiddenEntries[at] || node.values[at * count + column] === 0) continue
        const values = revise(first + at)
        if (values) for (let each = 0; each < count; each++) node.values[at * count + each] = values[each]
        else goOn = false
      }
    }
    this.refresh(node)
    return goOn
  }

  private setHiddenIn(node: Node<Item>, start: number, end: number, hidden: boolean): void {
    if (start <= 0 && end >= node.size && node !== this.root) {
      node.hidden = hidden
      if (hidden || !node.hidesAny) return
    }
    this.pushHiddenDown(node)
    if (node.children) {
      let first = 0
      for (const child of node.children) {
        if (first < end && first + child.size > start) this.setHiddenIn(child, start - first, end - first, hidden)
        first += child.size
      }
    } else {
      node.hiddenEntries.fill(hidden, Math.max(0, start), end)
    }
    this.refresh(node)
  }

  private pushHiddenDown(node: Node<Item>): void {
    if (!node.hidden) return
    node.hidden = false
    node.hiddenEntries.fill(true)
    for (const child of node.children ?? []) child.hidden = true
  }

  /** Returns the nodes that take this one's place. */
  private spliceIn(node: Node<Item>, index: number, count: number, values: number[], items: Item[]): Node<Item>[] {
    this.pushHiddenDown(node)
    if (!node.children) {
      const width = this.columns.count
      const spliced = <T>(old: T[], added: T[], scale: number): T[] =>
        old.slice(0, index * scale).concat(added, old.slice((index + count) * scale))
      return this.leaves(
        spliced(node.values, values, width),
        spliced(node.items, items, 1),
        spliced(node.hiddenEntries, allShown(values.length / width), 1),
      )
    }
    const children: Node<Item>[] = []
    let first = 0
    let inserted = false
    for (const child of node.children) {
      const from = Math.max(0, index - first)
      const removed = Math.min(child.size, index + count - first) - from
      first += child.size
      if (!inserted && (index < first || child === node.children.at(-1))) {
        inserted = true
        for (const part of this.spliceIn(child, from, removed, values, items)) children.push(part)
      } else if (removed <= 0) children.push(child)
      else if (removed < child.size) children.push(...this.spliceIn(child, from, removed, [], []))
    }
    return this.branches(children)
  }

  private rootOver(nodes: Node<Item>[]): Node<Item> {
    while (nodes.length > 1) nodes = this.branches(nodes)
    return nodes[0] ?? this.refresh(new Node(this.columns, undefined))
  }

  private leaves(values: number[], items: Item[], hiddenEntries: boolean[]): Node<Item>[] {
    const { columns } = this
    const { length } = hiddenEntries
    if (length > 0 && length <= FAN_OUT)
      return [this.refresh(new Node(columns, undefined, values, items, hiddenEntries))]
    return this.divide(length, (from, to) => {
      const own = values.slice(from * columns.count, to * columns.count)
      return new Node(columns, undefined, own, items.slice(from, to), hiddenEntries.slice(from, to))
    })
  }

  private branches(children: Node<Item>[]): Node<Item>[] {
    return this.divide(children.length, (from, to) => new Node(this.columns, children.slice(from, to)))
  }

  /** Shares `count` things evenly among as few nodes as hold them. */
  private divide(count: number, make: (from: number, to: number) => Node<Item>): Node<Item>[] {
    const parts = Math.ceil(count / FAN_OUT)
    const nodes: Node<Item>[] = []
    for (let part = 0; part < parts; part++)
      nodes.push(this.refresh(make(Math.floor((part * count) / parts), Math.floor(((part + 1) * count) / parts))))
    return nodes
  }

  private refresh(node: Node<Item>): Node<Item> {
    const { count } = this.columns
    const { children, totals } = node
    for (let column = 0; column < count; column++) totals[column] = 0
    node.size = node.hiddenEntries.length
    node.hidesAny = false
    for (let at = 0; at < node.size; at++) {
      if (node.hiddenEntries[at]) node.hidesAny = true
      else this.add(totals, node.values, at * count)
    }
    if (!children) return node
    for (const child of children) {
      node.size += child.size
      node.hidesAny ||= child.hidden || child.hidesAny
      if (!child.hidden) this.add(totals, child.totals, 0)
    }
    return node
  }

  private add(totals: number[], values: number[], at: number): void {
    const { count, sums } = this.columns
    for (let column = 0; column < sums; column++) totals[column] += values[at + column]
    for (let column = sums; column < count; column++)
      if (values[at + column] > totals[column]) totals[column] = values[at + column]
  }
}

/** The columns of a tree of lengths. */
export const LENGTHS: Columns = { count: 1, sums: 1 }
