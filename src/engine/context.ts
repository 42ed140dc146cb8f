import { readDictionary } from '../common/dictionaries.js'
import { loadKernel } from '../common/kernel.js'
import type { Limits } from '../common/limits.js'
import type { FontUpload } from '../contract/font.js'
import type { Row, Warning } from '../contract/replies.js'
import { FontContext, type FontScope } from '../fonts/font-context.js'
import { JsonStringReader } from '../formats/decode/json-string.js'
import { SyntaxContext } from '../formats/syntax/syntax-context.js'
import { LayoutContext } from '../layout/layout-context.js'
import { PaintContext } from '../paint/paint-context.js'

/** Every cache and scratch buffer of one engine. Two engines share nothing. */
export interface Contexts {
  fonts: FontContext
  layout: LayoutContext
  paint: PaintContext
  syntax: SyntaxContext
  jsonStrings: JsonStringReader
}

export const createContexts = (fontsDir: string | undefined): Contexts => ({
  fonts: new FontContext(fontsDir),
  layout: new LayoutContext(readDictionary, loadKernel),
  paint: new PaintContext(),
  syntax: new SyntaxContext(),
  jsonStrings: new JsonStringReader(),
})

/** What one job may use, and what it has to report besides its value. */
export class JobContext implements Contexts {
  readonly fonts: FontContext
  readonly layout: LayoutContext
  readonly paint: PaintContext
  readonly syntax: SyntaxContext
  readonly jsonStrings: JsonStringReader
  readonly stages: Record<string, number> = {}
  /** The encoding that a file was read in. */
  encoding: string | undefined = undefined
  /** What the store is to keep. */
  entry: string | undefined = undefined
  private stageStart = performance.now()

  constructor(
    contexts: Contexts,
    readonly limits: Limits,
    readonly warnings: Warning[],
    /** Takes a layout's rows one by one, in place of the value's list. */
    readonly takeRow?: (row: Row) => void,
  ) {
    this.fonts = contexts.fonts
    this.layout = contexts.layout
    this.paint = contexts.paint
    this.syntax = contexts.syntax
    this.jsonStrings = contexts.jsonStrings
  }

  /** Only the first warning of each code is kept. */
  warn(code: string, detail: string): void {
    if (!this.warnings.some((warning) => warning.code === code)) this.warnings.push({ code, detail })
  }

  /** The fonts that exist for a request with these uploads. */
  fontScope(uploads: FontUpload[] = []): FontScope {
    return { uploads, warn: (code, detail) => this.warn(code, detail) }
  }

  /** Counts the time since the last stage ended towards this one. */
  endStage(name: string): void {
    const now = performance.now()
    this.stages[name] = (this.stages[name] ?? 0) + now - this.stageStart
    this.stageStart = now
  }
}

/** Pixels as a reply gives them, to three decimals, and never minus zero. */
export const px = (pixels: number): number => Math.round(pixels * 1000) / 1000 + 0
