import { existsSync } from 'node:fs'
import path from 'node:path'
import { chromium, type Browser } from 'playwright-core'

const FLAGS = [
  // Hinting would round advances to whole pixels, and differently from host to host.
  '--font-render-hinting=none',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
]

/** Starts the `chromium` on PATH, headless. It throws if there is none. */
export function openBrowser(): Promise<Browser> {
  const folders = (process.env.PATH ?? '').split(path.delimiter)
  const executablePath = folders.map((folder) => path.join(folder, 'chromium')).find(existsSync)
  if (!executablePath) throw new Error('These tests need chromium on PATH.')
  return chromium.launch({ executablePath, args: FLAGS })
}
