import type { Limits } from '../common/limits.js'
import type { Warning } from '../contract/replies.js'
import type { FontContext } from '../fonts/font-context.js'
import type { JsonStringReader } from '../formats/decode/json-string.js'
import type { SyntaxContext } from '../formats/syntax/syntax-context.js'
import type { PaintContext } from '../paint/paint-context.js'

/** What an operation may use, and what it has to report besides its result. */
export class JobContext {
  readonly stages: Record<string, number> = {}
  /** The encoding that a file was read in. */
  encoding: string | undefined
  private stageStart = performance.now()

  constructor(
    readonly fonts: FontContext,
    readonly paint: PaintContext,
    readonly syntax: SyntaxContext,
    readonly jsonStrings: JsonStringReader,
    readonly limits: Limits,
    readonly warnings: Warning[],
  ) {}

  /** Only the first warning of each code is kept. */
  warn(code: string, detail: string): void {
    if (!this.warnings.some((warning) => warning.code === code)) this.warnings.push({ code, detail })
  }

  /** Counts the time since the last stage ended towards this one. */
  endStage(name: string): void {
    const now = performance.now()
    this.stages[name] = (this.stages[name] ?? 0) + now - this.stageStart
    this.stageStart = now
  }
}

export interface Output {
  body: string | Uint8Array
  contentType: string
  entry?: string
}

export const JSON_TYPE = 'application/json; charset=utf-8'

/** A JSON reply, with `warnings` if there are any. */
export function jsonOutput(reply: object, { warnings }: JobContext): Output {
  return { body: JSON.stringify(warnings.length > 0 ? { ...reply, warnings } : reply), contentType: JSON_TYPE }
}

/** Pixels as a reply gives them, to three decimals. */
export const px = (pixels: number): number => Math.round(pixels * 1000) / 1000
