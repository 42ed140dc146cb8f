import path from 'node:path'
import type { GalleyClient } from '../client/index.js'
import { ImageWriter, readInput } from './files.js'
import { HELP } from './help.js'
import { readLocalSettings, withLocalService } from './local-service.js'
import { planTasks, STANDARD, type Format, type Plan, type Task } from './plan.js'
import { readRenderArguments } from './render-arguments.js'
import { inCommandTerms, report } from './report.js'
import { UsageError } from './usage-error.js'

/** These lie in the options, so every other file would fail in the same way. */
const OPTION_FAULTS = new Set<unknown>(['invalid_request', 'unknown_font', 'unknown_language', 'unknown_theme'])

function checkTerminal(inputs: string[], { tasks, format }: Plan): void {
  if (inputs.length === 0 && process.stdin.isTTY) throw new UsageError('Give a file, or - to type the text.')
  if (tasks[0].output === STANDARD && process.stdout.isTTY && format !== 'svg') {
    throw new UsageError('An image would garble the terminal. Give -o a file, or redirect the output.')
  }
}

export async function renderCommand(args: string[]): Promise<number> {
  const settings = readLocalSettings(process.env)
  const command = await readRenderArguments(args, settings.limits)
  if (!command) {
    console.log(HELP)
    return 0
  }
  const { inputs, output, route, fields, isQuiet } = command
  const plan = planTasks(inputs, output, fields.format as Format | undefined)
  checkTerminal(inputs, plan)

  const { tasks, format } = plan
  const writer = new ImageWriter(tasks.map((task) => task.input))
  const waiting = tasks.toReversed()
  const inform = isQuiet ? () => {} : report
  let [finished, failed] = [0, 0]
  let optionFault: UsageError | undefined

  async function draw(client: GalleyClient, { input, output }: Task): Promise<void> {
    const [name, filename] = input === STANDARD ? ['standard input'] : [input, path.basename(input)]
    const progress = (): string => (tasks.length > 1 ? `[${++finished}/${tasks.length}]` : 'galley:')
    try {
      const file = await readInput(input, settings.limits)
      const { bytes, warnings } = await client[route]({ filename, ...fields, format, file })
      await writer.write(output, bytes)
      if (tasks.length > 1) inform(`${progress()} ${name} -> ${output}`)
      for (const { code, detail } of warnings) inform(`galley: ${name}: warning: ${detail} (${code})`)
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException
      if (OPTION_FAULTS.has(code)) optionFault = new UsageError(inCommandTerms(message))
      // A reader that has left, as `head` does, wants no more and no complaint.
      else if (code !== 'EPIPE') report(`${progress()} ${name}: ${inCommandTerms(message)}`)
      failed++
    }
  }

  // No more at once than the service has room for, however large the files are.
  const workers = Math.min(tasks.length, settings.workers, Math.floor(settings.uploadBytes / settings.limits.bodyBytes))
  await withLocalService({ ...settings, workers }, (client) => {
    const lanes = Array.from({ length: workers }, async () => {
      for (let task; !optionFault && (task = waiting.pop());) await draw(client, task)
    })
    return Promise.all(lanes)
  })
  if (optionFault) throw optionFault
  if (failed > 0 && tasks.length > 1) report(`galley: ${failed} of ${tasks.length} files failed.`)
  return failed > 0 ? 1 : 0
}
