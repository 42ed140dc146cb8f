// Keeps the picture up to date. Only the band around what is in sight is drawn, so a text of any length can be shown.
import { api } from './api.js'
import { page } from './elements.js'
import { clearError, showError, showWarnings } from './notices.js'
import { drawPicture, exportRequest, pictureRequest, THUMBNAIL, type PictureRequest } from './requests.js'
import { isThumbnail, onChange, requestOf, selectedRange, state, type View } from './state.js'

/** How far the band reaches past what is in sight, each way. */
const OVERSCAN = 400
/** A frame goes around one image, so only so much of the view is shown in it. */
const FRAMED_HEIGHT = 2000

interface Band {
  top: number
  bottom: number
}

let measured: { view: View; width: number; height: number; rowCount: number } | undefined
let drawn: Band | undefined
let origin = { x: 0, y: 0 }
let afterDrawing = (): void => {}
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

async function decoded(bytes: Uint8Array<ArrayBuffer>): Promise<HTMLImageElement> {
  const image = new Image()
  image.src = URL.createObjectURL(new Blob([bytes], { type: 'image/png' }))
  await image.decode()
  return image
}

async function draw(): Promise<void> {
  const { view, output, selection, fileWarnings = [] } = state
  const position = describePosition()
  if (measured?.view !== view)
    measured = { view, ...(await api().layout({ ...requestOf(view), viewport: { height: 1 } })) }
  if (state.view !== view || state.output !== output) return
  const { width, height, rowCount } = measured
  const band = output === 'view' ? bandInSight(height, OVERSCAN) : { top: 0, bottom: Math.min(height, FRAMED_HEIGHT) }
  const scale = devicePixelRatio
  const caret = selection && { offset: selection.caret.offset, bias: selection.caret.bias }
  const part = isThumbnail() ? {} : { caret, viewport: { y: band.top, height: band.bottom - band.top } }
  const picture = await drawPicture({ ...pictureRequest(), ...part, scale })
  const { src, naturalWidth, naturalHeight } = await decoded(picture.bytes)

  URL.revokeObjectURL(page.image.src)
  page.image.src = src
  const shown = { width: `${naturalWidth / scale}px`, height: `${naturalHeight / scale}px` }
  Object.assign(page.image.style, { top: `${band.top}px`, ...shown })
  Object.assign(page.sheet.style, output === 'view' ? { width: `${width}px`, height: `${height}px` } : shown)
  page.stage.dataset.output = output
  drawn = output === 'view' ? band : undefined
  origin = picture.origin ?? { x: 0, y: 0 }
  page.size.textContent = part.viewport
    ? `${width} × ${Math.ceil(height)} px, ${rowCount.toLocaleString('en')} ${rowCount === 1 ? 'row' : 'rows'}`
    : `${THUMBNAIL.width} × ${THUMBNAIL.height} px, laid out at ${width}`
  page.position.textContent = position
  page.stage.classList.remove('stale')
  clearError()
  const isCut = output === 'frame' && height > FRAMED_HEIGHT
  const cut = { code: 'top_only', detail: `The frame shows the top ${FRAMED_HEIGHT} pixels here. A download has more.` }
  showWarnings([...fileWarnings, ...picture.warnings, ...(isCut ? [cut] : [])])
  afterDrawing()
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
  const top = sheet.offsetTop + origin.y + y
  stage.scrollTop = Math.min(top - height, Math.max(stage.scrollTop, top + 2 * height - stage.clientHeight))
}

/** The point of the view that lies under the pointer. */
export function pointOf({ clientX, clientY }: MouseEvent): { x: number; y: number } {
  const { left, top } = page.sheet.getBoundingClientRect()
  return { x: clientX - left - origin.x, y: clientY - top - origin.y }
}

/** The request for the picture as it is taken away. */
export function downloadRequest(): PictureRequest {
  const height = measured?.height ?? 0
  return exportRequest(height, bandInSight(height, 0).top)
}

export function onDrawn(listener: () => void): void {
  afterDrawing = listener
}

export function startPicture(): void {
  const cover = (): void => void (isUncovered() && !isDrawing && redraw())
  onChange(() => void redraw())
  page.stage.addEventListener('scroll', cover)
  new ResizeObserver(cover).observe(page.stage)
}
