// The ways to take the picture away: as a file, or as the command that draws it.
import { apiKey, SERVICE_URL } from './api.js'
import { curlCommand } from './curl.js'
import { page } from './elements.js'
import { showError, showWarnings } from './notices.js'
import { downloadRequest, onDrawn } from './picture.js'
import { drawPicture, route } from './requests.js'
import { onChange, state } from './state.js'

/** Laying out more than this at every key would make typing slow. */
const MAX_SHOWN = 20_000
const FEEDBACK_MS = 1500
const DOWNLOAD_MS = 60_000

const commandFor = (text: string): string =>
  curlCommand(`${SERVICE_URL}v1/${route()}`, { ...downloadRequest(), text }, apiKey() !== '')

function showCommand(): void {
  const { text } = state.view
  page.curl.textContent =
    text.length <= MAX_SHOWN
      ? commandFor(text)
      : `# The text is cut short here. Copy takes all of it.\n${commandFor(text.slice(0, MAX_SHOWN))}`
}

async function copyCommand(): Promise<void> {
  const command = commandFor(state.view.text)
  try {
    await navigator.clipboard.writeText(command)
    page.copy.textContent = 'Copied'
  } catch {
    // A page that is served without TLS has no clipboard.
    page.curl.textContent = command
    getSelection()?.selectAllChildren(page.curl)
    page.copy.textContent = 'Selected'
  }
  setTimeout(() => (page.copy.textContent = 'Copy'), FEEDBACK_MS)
}

async function download(format: 'png' | 'svg'): Promise<void> {
  const request = downloadRequest()
  const { bytes, contentType } = await drawPicture({ ...request, format, ...(format === 'svg' && { scale: 1 }) })
  if (request.viewport) {
    const { y = 0, height = 0 } = request.viewport
    const detail = `No image is tall enough for all of it. This one has pixels ${y} to ${y + height}. Scroll, and download again for another part.`
    showWarnings([{ code: 'part_only', detail }])
  }
  const link = document.createElement('a')
  link.href = URL.createObjectURL(new Blob([bytes], { type: contentType }))
  link.download = `${request.filename ?? 'galley'}.${format}`
  link.click()
  setTimeout(() => URL.revokeObjectURL(link.href), DOWNLOAD_MS)
}

export function startExports(): void {
  onChange(showCommand)
  onDrawn(showCommand)
  page.copy.addEventListener('click', () => void copyCommand())
  for (const format of ['png', 'svg'] as const) {
    page[format].addEventListener('click', () => void download(format).catch(showError))
  }
}
