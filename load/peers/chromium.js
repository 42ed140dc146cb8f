/* global document, FontFace */
import { existsSync, readFileSync } from 'node:fs'
import path from 'node:path'
import { chromium } from 'playwright-core'
import { FONT_FILES } from '../harness/fonts.js'
import { loadHighlighter } from './highlight.js'
import { escapeMarkup, frameOf, styleOf } from './page.js'

/** A screenshot spends much of its time waiting for a frame, so there are several pages for each core. */
const PAGES_PER_CORE = 2
const FLAGS = ['--disable-frame-rate-limit', '--disable-gpu', '--disable-lcd-text', '--font-render-hinting=none']

function findChromium() {
  const folders = process.env.PATH.split(path.delimiter)
  const names = ['chromium', 'chromium-browser', 'google-chrome']
  return names.flatMap((name) => folders.map((folder) => path.join(folder, name))).find(existsSync)
}

async function openPage(browser, family) {
  const page = await browser.newPage({ viewport: { width: 800, height: 600 } })
  await page.setContent('<!doctype html><body style="margin: 0; overflow: hidden"><div></div>')
  await page.evaluate(
    async ([name, data]) =>
      void document.fonts.add(await new FontFace(name, `url(data:font/ttf;base64,${data})`).load()),
    [family, readFileSync(FONT_FILES[family], 'base64')],
  )
  return page.context().newCDPSession(page)
}

/** Speaks the DevTools protocol itself, because Playwright's screenshot adds round trips. */
async function capture(page, request, runs) {
  const { width, height, scale } = frameOf(request)
  const html = runs.map(({ text, color }) => `<span style="color:${color}">${escapeMarkup(text)}</span>`).join('')
  const style = JSON.stringify({ ...styleOf(request), zoom: scale })
  const expression = `Object.assign(document.body.firstChild.style, ${style}); document.body.firstChild.innerHTML = ${JSON.stringify(html)}; 0`
  await page.send('Runtime.evaluate', { expression })
  const clip = request.size && { x: 0, y: 0, width, height, scale: 1 }
  const { data } = await page.send('Page.captureScreenshot', { format: 'png', optimizeForSpeed: true, clip })
  return Buffer.from(data, 'base64')
}

export async function start(setup) {
  const runsOf = await loadHighlighter(setup)
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS, handleSIGTERM: false })
  const idle = await Promise.all(
    Array.from({ length: PAGES_PER_CORE * setup.threads }, () => openPage(browser, setup.family)),
  )
  const waiting = []
  return {
    async answer(request) {
      const page = idle.pop() ?? (await new Promise((resolve) => waiting.push(resolve)))
      try {
        return await capture(page, request, await runsOf(request))
      } finally {
        if (waiting.length > 0) waiting.shift()(page)
        else idle.push(page)
      }
    },
    close: () => browser.close(),
  }
}
