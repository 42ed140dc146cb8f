import xterm from '@xterm/headless'
import { expect, test } from 'vitest'
import { Progress } from '../../src/cli/report.js'

test('on a terminal, progress is one line, and only what matters stays', async () => {
  const terminal = new xterm.Terminal({ cols: 40, rows: 4, convertEol: true, allowProposedApi: true })
  const screen = async () => {
    await new Promise<void>((resolve) => terminal.write('', resolve))
    return [0, 1, 2].map((row) => terminal.buffer.active.getLine(row)!.translateToString(true))
  }
  const progress = new Progress(2, false, { isTTY: true, write: (text: string) => terminal.write(text) } as any)
  progress.start('a'.repeat(100))
  progress.succeed('a', 'a.png')
  progress.start('b')
  expect(await screen()).toEqual(['██████████░░░░░░░░░░ 1/2 b', '', ''])
  progress.fail('b', 'No.')
  expect(progress.end()).toBe(1)
  expect(await screen()).toEqual(['[2/2] b: No.', 'galley: 1 of 2 files failed.', ''])
})
