import type { LineRange } from '../../common/geometry.js'
import { firstIndex } from '../../common/search.js'
import { paragraphsIn, type Block } from '../../presentation/blocks.js'
import type { BlockView } from '../block-view.js'
import { LazyBoxView } from './lazy-box-view.js'

/** The outermost blocks of a preview. */
export class BlockListView extends LazyBoxView {
  /** For each block, how many paragraphs come before it, and then how many there are. */
  private readonly starts = [0]

  constructor(
    parent: BlockView | undefined,
    private readonly blocks: Block[],
    private readonly create: (parent: BlockView, block: Block, firstParagraph: number) => BlockView,
  ) {
    super(parent)
    for (const [index, block] of blocks.entries()) this.starts.push(this.starts[index] + paragraphsIn([block]).length)
  }

  get paragraphCount(): number {
    return this.starts[this.blocks.length]
  }

  protected get range(): LineRange {
    return { from: 0, to: this.blocks.length - 1 }
  }

  protected get knownHeight(): undefined {
    return undefined
  }

  protected createChild(index: number): BlockView {
    return this.create(this, this.blocks[index], this.starts[index])
  }

  protected firstParagraphOf(index: number): number {
    return this.starts[index]
  }

  protected holderOf(paragraph: number): number {
    return firstIndex(this.blocks.length - 1, (index) => this.starts[index + 1] > paragraph)
  }

  protected hasTextFrom(): boolean {
    return true
  }

  protected hiddenIn(): LineRange[] {
    return []
  }

  protected hidesNext(): boolean {
    return false
  }

  protected override isDear(): boolean {
    return this.blocks.length === 1
  }
}
