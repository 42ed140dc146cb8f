// What the command says on standard error.

/** A file's name may hold control characters, which must not reach the terminal. */
const printable = (message: string): string => message.replace(/(?!\n)\p{Cc}/gu, '\uFFFD')

export function report(message: string): void {
  console.error(printable(message))
}

const COMMAND_TERMS: [RegExp, string][] = [
  [/GET \/v1\/(fonts|languages|themes)/, '"galley list $1"'],
  [/POST \/v1\/fonts/, '--font-file'],
  [/preview "terminal"/, '--preview'],
  [/viewport, lines, maxRows or scale, or for a thumbnail/, '--lines, --max-rows or --scale, or for a --thumbnail'],
  [
    /a width to wrap the text at, or ask for less with viewport or scale/,
    '--width to wrap the text at, or a smaller --scale',
  ],
  [/Give a larger width/, 'Give a larger --width'],
]

/** The service speaks of routes, fields and lines from 0, and the command line has none of them. */
export function inCommandTerms(detail: string): string {
  return COMMAND_TERMS.reduce((said, [term, own]) => said.replace(term, own), detail).replace(
    /^\S+: There is no line (\d+)\. Lines count from 0, and the last is (\d+)\./,
    (_, asked: string, last: string) => `There is no line ${Number(asked) + 1}. The last is ${Number(last) + 1}.`,
  )
}

const BAR_CELLS = 20

type Output = Pick<NodeJS.WriteStream, 'write'> & Partial<Pick<NodeJS.WriteStream, 'isTTY' | 'columns'>>

/** Tells how far a run has come: on a terminal in one line that is drawn over, and elsewhere in a line for each file. */
export class Progress {
  private finished = 0
  private failed = 0
  private readonly hasBar: boolean

  constructor(
    private readonly total: number,
    private readonly isQuiet: boolean,
    private readonly output: Output = process.stderr,
  ) {
    this.hasBar = total > 1 && !isQuiet && output.isTTY === true
  }

  start(name: string): void {
    if (!this.hasBar) return
    const bar = '█'.repeat(Math.floor((BAR_CELLS * this.finished) / this.total)).padEnd(BAR_CELLS, '░')
    const line = `${bar} ${this.finished}/${this.total} ${printable(name).replaceAll('\n', ' ')}`
    // With wrapping off, so that a long name leaves no second row behind.
    this.output.write(`\r\x1b[K\x1b[?7l${line}\x1b[?7h`)
  }

  warn(name: string, message: string): void {
    if (!this.isQuiet) this.say(`galley: ${name}: ${message}`)
  }

  succeed(name: string, output: string): void {
    const count = this.count()
    if (this.total > 1 && !this.isQuiet && !this.hasBar) this.say(`${count} ${name} -> ${output}`)
  }

  fail(name: string, message: string | undefined): void {
    this.failed++
    const count = this.count()
    if (message !== undefined) this.say(`${count} ${name}: ${message}`)
  }

  /** Gives the exit code. */
  end(): number {
    if (this.failed > 0 && this.total > 1) this.say(`galley: ${this.failed} of ${this.total} files failed.`)
    else if (this.hasBar) this.say(`galley: Drew ${this.total} files.`)
    return this.failed > 0 ? 1 : 0
  }

  /** Takes the bar away. */
  clear(): void {
    if (this.hasBar) this.output.write('\r\x1b[K')
  }

  private count(): string {
    this.finished++
    return this.total > 1 ? `[${this.finished}/${this.total}]` : 'galley:'
  }

  private say(message: string): void {
    this.clear()
    this.output.write(`${printable(message)}\n`)
  }
}
