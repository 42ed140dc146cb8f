// The pointer and the keys on the picture. The page knows no geometry: every answer comes from the service.
import { api } from './api.js'
import { page } from './elements.js'
import { showError } from './notices.js'
import { pointOf, reveal } from './picture.js'
import { isThumbnail, requestOf, selectedRange, state, update, updateView, type Caret, type View } from './state.js'

type Point = { x: number; y: number }

const DIRECTIONS = {
  ArrowLeft: 'left',
  ArrowRight: 'right',
  ArrowUp: 'up',
  ArrowDown: 'down',
  Home: 'rowStart',
  End: 'rowEnd',
} as const

let queue = Promise.resolve()
let queued = 0

/** Each step starts from where the last one ended, so they run in order, however fast the keys come. */
function enqueue(step: (view: View) => Promise<void>): void {
  if (isThumbnail()) return
  queued++
  page.sheet.ariaBusy = 'true'
  queue = queue
    .then(() => step(state.view))
    .catch(showError)
    .finally(() => (page.sheet.ariaBusy = String(--queued > 0)))
}

/** A reply about a text that has since been edited is dropped. */
const isCurrent = (view: View): boolean => view.text === state.view.text

function place(view: View, caret: Caret, extend: boolean): void {
  const anchor = extend ? state.selection?.anchor : undefined
  if (isCurrent(view)) update({ selection: { anchor: anchor ?? caret.offset, caret } })
}

function toggleFold(view: View, line: number): void {
  const { lines } = state.view.collapse
  const toggled = lines.includes(line) ? lines.filter((other) => other !== line) : [...lines, line]
  if (isCurrent(view)) updateView({ collapse: { lines: toggled } })
}

async function toggleFoldAtCaret(view: View): Promise<void> {
  const line = state.selection?.caret.line ?? 0
  if (view.preview) return
  const { folds } = await api().folds(view)
  const around = folds.filter(({ startLine, endLine }) => startLine <= line && line <= endLine)
  const fold = around.find(({ collapsed }) => collapsed) ?? around.at(-1)
  if (fold) toggleFold(view, fold.startLine)
}

async function move(
  view: View,
  direction: (typeof DIRECTIONS)[keyof typeof DIRECTIONS],
  extend: boolean,
): Promise<void> {
  if (!state.selection) place(view, { offset: 0, bias: 'forward', line: 0, column: 0 }, false)
  const { offset, bias, goalX } = state.selection!.caret
  const [caret] = (await api().navigate({ ...requestOf(view), moves: [{ offset, bias, goalX, direction }] })).positions
  place(view, caret, extend)
  if (isCurrent(view)) reveal(caret)
}

async function selectAll(view: View): Promise<void> {
  const [caret] = (await api().modelToView({ ...requestOf(view), positions: [view.text.length] })).positions
  if (isCurrent(view)) update({ selection: { anchor: 0, caret } })
}

function onKey(event: KeyboardEvent): void {
  const { key, shiftKey } = event
  const isCommand = event.ctrlKey || event.metaKey
  if (event.altKey || (isCommand && key !== 'a')) return
  if (isCommand) enqueue(selectAll)
  else if (key === 'Enter') enqueue(toggleFoldAtCaret)
  else if (key === 'Escape') update({ selection: undefined })
  else if (!(key in DIRECTIONS)) return
  // A held key that outruns the service would go on moving the caret after its release.
  else if (!event.repeat || queued === 0)
    enqueue((view) => move(view, DIRECTIONS[key as keyof typeof DIRECTIONS], shiftKey))
  event.preventDefault()
}

/** Gives whether it placed the caret, rather than toggled a fold. */
async function press(view: View, point: Point, extend: boolean): Promise<boolean> {
  const [hit] = (await api().viewToModel({ ...requestOf(view), points: [point] })).hits
  if (hit.fold) toggleFold(view, hit.fold.startLine)
  else place(view, hit, extend)
  return !hit.fold
}

function startDrag(down: PointerEvent): void {
  const start = pointOf(down)
  let isSelecting = false
  let waiting: Point | undefined
  enqueue(async (view) => void (isSelecting = await press(view, start, down.shiftKey)))

  async function extend(view: View): Promise<void> {
    const points = [waiting!]
    waiting = undefined
    if (isSelecting) place(view, (await api().viewToModel({ ...requestOf(view), points })).hits[0], true)
  }
  function onMove(event: PointerEvent): void {
    if (!waiting) enqueue(extend)
    waiting = pointOf(event)
    reveal({ y: waiting.y, height: 0 })
  }
  page.sheet.setPointerCapture(down.pointerId)
  page.sheet.addEventListener('pointermove', onMove)
  const stop = (): void => page.sheet.removeEventListener('pointermove', onMove)
  page.sheet.addEventListener('lostpointercapture', stop, { once: true })
}

export function startCaret(): void {
  const { sheet } = page
  sheet.addEventListener('keydown', onKey)
  sheet.addEventListener('pointerdown', (event) => {
    if (event.button === 0 && event.pointerType !== 'touch') startDrag(event)
  })
  // A finger that starts to scroll is cancelled and never comes up, so this is a tap.
  sheet.addEventListener('pointerup', (event) => {
    const point = pointOf(event)
    if (event.pointerType === 'touch') enqueue(async (view) => void (await press(view, point, false)))
  })
  document.addEventListener('copy', (event) => {
    const range = selectedRange()
    if (!range || document.activeElement !== sheet) return
    event.clipboardData?.setData('text/plain', state.view.text.slice(range.start, range.end))
    event.preventDefault()
  })
}
