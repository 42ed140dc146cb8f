// Keeps the picture up to date. Only the band around what is in sight is drawn, so a text of any length can be shown.
import { api } from './api.js'
import { page } from './elements.js'
import { clearError, showError, showWarnings } from './notices.js'
import { onChange, renderRequest, selectedRange, state, type View } from './state.js'

/** How far the band reaches past what is in sight, each way. */
const OVERSCAN = 400

interface Band {
  top: number
  bottom: number
}

let measured: { view: View; width: number; height: number; rowCount: number } | undefined
let drawn: Band | undefined
let isDrawing = false
let isOutdated = false

function bandInSight(viewHeight: number, margin: number): Band {
  const { scrollTop, clientHeight } = page.stage
  // A view that has just become shorter is about to be scrolled back.
  const top = Math.min(scrollTop - page.sheet.offsetTop, viewHeight - clientHeight)
  return {
    top: Math.max(0, Math.floor(top - margin)),
    bottom: Math.min(viewHeight, Math.ceil(top + clientHeight + margin)),
  }
}

async function decoded(bytes: Uint8Array<ArrayBuffer>): Promise<string> {
  const image = new Image()
  image.src = URL.createObjectURL(new Blob([bytes], { type: 'image/png' }))
  await image.decode()
  return image.src
}

async function draw(): Promise<void> {
  const { view, selection, fileWarnings = [] } = state
  const request = {
    ...renderRequest(),
    caret: selection && { offset: selection.caret.offset, bias: selection.caret.bias },
  }
  const position = describePosition()
  if (measured?.view !== view) measured = { view, ...(await api().layout({ ...view, viewport: { height: 1 } })) }
  const { width, height, rowCount } = measured
  const band = bandInSight(height, OVERSCAN)
  const viewport = { y: band.top, height: band.bottom - band.top }
  const { bytes, warnings } = await api().render({ ...request, viewport, scale: devicePixelRatio })
  const url = await decoded(bytes)

  URL.revokeObjectURL(page.image.src)
  page.image.src = url
  Object.assign(page.image.style, { top: `${band.top}px`, width: `${width}px`, height: `${viewport.height}px` })
  Object.assign(page.sheet.style, { width: `${width}px`, height: `${height}px` })
  drawn = band
  page.size.textContent = `${width} × ${Math.ceil(height)} px, ${rowCount.toLocaleString('en')} ${rowCount === 1 ? 'row' : 'rows'}`
  page.position.textContent = position
  page.stage.classList.remove('stale')
  clearError()
  showWarnings([...fileWarnings, ...warnings])
}

function describePosition(): string {
  if (!state.selection) return ''
  const { line, column, offset } = state.selection.caret
  const range = selectedRange()
  return `Line ${line + 1}, column ${column + 1}, ${range ? `offsets ${range.start} to ${range.end}` : `offset ${offset}`}`
}

/** One request at a time, always for the newest state: no reply can overtake another, and a drag builds no backlog. */
async function redraw(): Promise<void> {
  isOutdated = true
  if (isDrawing) return
  isDrawing = true
  page.stage.ariaBusy = 'true'
  while (isOutdated) {
    isOutdated = false
    await draw().catch((error: unknown) => {
      if (isOutdated) return
      drawn = undefined
      page.stage.classList.add('stale')
      showWarnings([])
      showError(error)
    })
    isOutdated ||= isUncovered()
  }
  isDrawing = false
  page.stage.ariaBusy = 'false'
}

function isUncovered(): boolean {
  if (!measured || !drawn) return false
  const { top, bottom } = bandInSight(measured.height, OVERSCAN / 2)
  return top < drawn.top || bottom > drawn.bottom
}

/** Scrolls the least that brings a row into sight. */
export function reveal({ y, height }: { y: number; height: number }): void {
  const { stage, sheet } = page
  const top = sheet.offsetTop + y
  stage.scrollTop = Math.min(top - height, Math.max(stage.scrollTop, top + 2 * height - stage.clientHeight))
}

export function startPicture(): void {
  const cover = (): void => void (isUncovered() && !isDrawing && redraw())
  onChange(() => void redraw())
  page.stage.addEventListener('scroll', cover)
  new ResizeObserver(cover).observe(page.stage)
}
