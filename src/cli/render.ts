import path from 'node:path'
import type { Limits } from '../common/limits.js'
import type { Fields } from '../contract/validate.js'
import { viewOptions } from '../contract/view-options.js'
import { createGalley, type Galley } from '../local/index.js'
import { ImageWriter, readInput, unusedName } from './files.js'
import { HELP } from './help.js'
import { readLocalSettings } from './local-settings.js'
import { planTasks, STANDARD, type Format, type Plan } from './plan.js'
import { readRenderArguments, type RenderArguments } from './render-arguments.js'
import { inCommandTerms, Progress, report } from './report.js'
import { UsageError } from './usage-error.js'

/** These lie in the options, so every other file would fail in the same way. */
const OPTION_FAULTS = new Set<unknown>(['invalid_request', 'unknown_font', 'unknown_language', 'unknown_theme'])

/** In font sizes. With the default font, a text of over 250 columns is wrapped at 120. */
const WIDEST_UNWRAPPED = 150
const WRAPPED_WIDTH = 72
/** More than any picture holds. */
const ROWS_LOOKED_AT = 10_000

/** An image would garble a terminal, so there it goes to a new file. */
function planFor({ inputs, output, fields }: RenderArguments): Plan {
  if (inputs.length === 0 && process.stdin.isTTY) throw new UsageError('Give a file, or - to type the text.')
  const plan = planTasks(inputs, output, fields.format as Format | undefined)
  const [task] = plan.tasks
  if (task.output !== STANDARD || !process.stdout.isTTY || plan.format === 'svg') return plan
  if (output) throw new UsageError('An image would garble the terminal. Give -o a file, or redirect the output.')
  task.output = unusedName('galley', plan.format)
  report(`galley: The picture goes to ${task.output}.`)
  return plan
}

/** The fields with the font files added. Where no family is named, that of the first file is meant. */
async function withFontFiles(galley: Galley, command: RenderArguments, limits: Limits): Promise<Fields> {
  const { fields, fontFiles, namesFamily } = command
  const added = []
  for (const file of fontFiles) {
    try {
      added.push(await galley.addFont(await readInput(file, limits, 'fontBytes')))
    } catch (error) {
      throw new Error(`${file}: ${(error as Error).message}`, { cause: error })
    }
  }
  if (added.length === 0) return fields
  const font = namesFamily ? fields.font : { ...(fields.font as Fields), family: added[0].faces[0].family }
  return { ...fields, font, fonts: added.map(({ id }) => id) }
}

/** A width for a text whose lines are too long to be read unwrapped. */
async function widthFor(galley: Galley, request: Fields, file: Buffer, fontSize: number): Promise<number | undefined> {
  if ((request.width ?? request.viewport ?? request.fitText) !== undefined || request.wrap === 'none') return undefined
  const view = Object.entries(request).filter(([name]) => name in viewOptions.shape || name === 'charset')
  const options = { maxRows: ROWS_LOOKED_AT, ...Object.fromEntries(view), viewport: { height: 1 } }
  const { width } = await galley.layout({ ...options, file })
  return width > WIDEST_UNWRAPPED * fontSize ? Math.round(WRAPPED_WIDTH * fontSize) : undefined
}

export async function renderCommand(args: string[]): Promise<number> {
  const settings = readLocalSettings(process.env)
  const command = await readRenderArguments(args, settings.limits)
  if (!command) {
    console.log(HELP)
    return 0
  }
  const { tasks, format } = planFor(command)
  const galley = await createGalley(settings)
  const fields = await withFontFiles(galley, command, settings.limits)
  const writer = new ImageWriter([...tasks.map((task) => task.input), ...command.fontFiles])
  const progress = new Progress(tasks.length, command.isQuiet)

  for (const { input, output } of tasks) {
    const [name, filename] = input === STANDARD ? ['standard input'] : [input, path.basename(input)]
    progress.start(name)
    try {
      const file = await readInput(input, settings.limits, 'bodyBytes')
      const request = { filename, ...fields, format }
      const width = command.route === 'render' ? await widthFor(galley, request, file, command.fontSize) : undefined
      const { bytes, warnings } = await galley[command.route]({ width, ...request, file })
      await writer.write(output, bytes)
      progress.succeed(name, output)
      if (width) progress.warn(name, `Its lines are long, so they wrap at ${width} pixels. See --width and --wrap.`)
      for (const { code, detail } of warnings) progress.warn(name, `warning: ${inCommandTerms(detail)} (${code})`)
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      progress.clear()
      if (OPTION_FAULTS.has(code)) throw new UsageError(inCommandTerms(message))
      // A reader that has left, as `head` does, wants no more and no complaint.
      progress.fail(name, code === 'EPIPE' ? undefined : inCommandTerms(message))
    }
  }
  return progress.end()
}
