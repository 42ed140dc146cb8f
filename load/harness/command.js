import { availableParallelism, cpus, loadavg } from 'node:os'
import { parseArgs } from 'node:util'

const MAX_SECONDS = 86_400

/** Marks the run as failed, and lets it go on to the other figures. */
export function fail(reason) {
  console.error(`FAILED: ${reason}`)
  process.exitCode = 1
}

/** Reads `[name…] [--flag value…]`, or prints the usage and exits. */
export function readCommand(names, defaultNames, flags) {
  try {
    const options = Object.fromEntries(Object.keys(flags).map((flag) => [flag, { type: 'string' }]))
    const { values, positionals } = parseArgs({ options, allowPositionals: true })
    const unknown = positionals.find((name) => !names.includes(name))
    if (unknown) throw new Error(`Unknown name '${unknown}'`)
    const seconds = values.seconds === undefined ? undefined : Number(values.seconds)
    if (seconds !== undefined && !(seconds >= 1 && seconds <= MAX_SECONDS))
      throw new Error(`--seconds: Give a number from 1 to ${MAX_SECONDS}`)
    return { ...values, seconds, names: positionals.length > 0 ? positionals : defaultNames }
  } catch (error) {
    const usage = Object.entries(flags).map(([flag, value]) => ` [--${flag} ${value}]`)
    console.error(`${error.message}\nUsage: [name…]${usage.join('')}\nNames: ${names.join(', ')}`)
    process.exit(2)
  }
}

export function printMachine() {
  const load = loadavg()[0].toFixed(1)
  console.log(`Node ${process.version}, ${availableParallelism()} cores of ${cpus()[0].model}, load average ${load}`)
}
