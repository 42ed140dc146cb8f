import { once } from 'node:events'
import fs from 'node:fs'
import http from 'node:http'
import type { AddressInfo } from 'node:net'
import path from 'node:path'
import { openBrowser } from './chromium.js'

const MODULES = path.join(import.meta.dirname, '../../node_modules')

function staticFaces(family: string, styles = ['400Regular', '700Bold']) {
  const folder = `/@expo-google-fonts/${family.toLowerCase().replaceAll(' ', '-')}`
  return styles.map((style) => {
    const source = `src:url(${folder}/${style}/${family.replaceAll(' ', '')}_${style}.ttf)`
    return `@font-face{font-family:"${family}";font-weight:${parseInt(style)};font-style:${style.endsWith('Italic') ? 'italic' : 'normal'};${source}}`
  })
}

function slicedFaces(family: string) {
  const folder = `/@fontsource-variable/${family.toLowerCase().replaceAll(' ', '-')}`
  return fs
    .readFileSync(path.join(MODULES, folder, 'index.css'), 'utf8')
    .replaceAll(' Variable', '')
    .replaceAll('./files', `${folder}/files`)
}

/** The bundled fonts under their own names, as a page would load them. */
const FONT_FACES = [
  ...['Inter', 'Noto Serif', 'JetBrains Mono'].flatMap((family) =>
    staticFaces(family, ['400Regular', '700Bold', '400Regular_Italic', '700Bold_Italic']),
  ),
  ...['Arabic', 'Hebrew', 'Thai', 'Devanagari'].flatMap((script) => staticFaces(`Noto Sans ${script}`)),
  ...['SC', 'TC', 'JP', 'KR'].map((region) => slicedFaces(`Noto Sans ${region}`)),
  '@font-face{font-family:Twemoji;src:url(/twemoji-colr-font/twemoji.woff2)}',
].join('\n')

export interface Sample {
  text: string
  locale: string
  direction: string
  css: string
  /** In order, and apart from each other. */
  spans: { start: number; end: number; css: string }[]
}

interface Box {
  start: number
  end: number
  left: number
  right: number
  middle: number
}

/** Runs in the page. */
async function measure({ text, locale, direction, css, spans }: Sample): Promise<{ height: number; boxes: Box[] }> {
  const block = Object.assign(document.querySelector('div')!, { lang: locale, dir: direction, textContent: '' })
  block.style.cssText = `white-space:pre-wrap;overflow-wrap:break-word;${css}`
  const nodes: { start: number; node: Text }[] = []
  const append = (parent: Element, start: number, end: number) => {
    if (start < end) nodes.push({ start, node: parent.appendChild(new Text(text.slice(start, end))) })
  }
  let done = 0
  for (const span of spans) {
    append(block, done, span.start)
    const element = block.appendChild(document.createElement('span'))
    element.style.cssText = span.css
    append(element, span.start, (done = span.end))
  }
  append(block, done, text.length)
  block.getBoundingClientRect()
  await document.fonts.ready
  const range = new Range()
  const boxes = [...new Intl.Segmenter().segment(text)].map(({ index: start, segment }) => {
    const holder = nodes.findLast((each) => each.start <= start)!
    range.setStart(holder.node, start - holder.start)
    range.setEnd(holder.node, start - holder.start + segment.length)
    const { left, right, top, bottom } = [...range.getClientRects()].at(-1) ?? range.getBoundingClientRect()
    return { start, end: start + segment.length, left, right, middle: (top + bottom) / 2 }
  })
  return { height: block.getBoundingClientRect().height, boxes }
}

/** Chromium with the bundled fonts, served on loopback. */
export async function openBrowserLayout() {
  const server = http.createServer(({ url = '/' }, reply) => {
    if (url === '/')
      return void reply
        .setHeader('content-type', 'text/html')
        .end(`<!doctype html><style>${FONT_FACES}</style><body style="margin:0"><div></div>`)
    fs.readFile(path.join(MODULES, url), (error, bytes) => reply.writeHead(error ? 404 : 200).end(bytes))
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const browser = await openBrowser()
  const page = await browser.newPage()
  await page.goto(`http://127.0.0.1:${(server.address() as AddressInfo).port}/`)
  return {
    measure: (sample: Sample) => page.evaluate(measure, sample),
    page,
    close: () => browser.close().finally(() => server.close()),
  }
}
