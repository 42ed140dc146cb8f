// The grip on the picture's right edge.
import { page } from './elements.js'
import { onChange, state, updateView } from './state.js'

const [MIN_WIDTH, MAX_WIDTH] = [Number(page.width.min), Number(page.width.max)]
const STEPS: Partial<Record<string, number>> = {
  ArrowLeft: -10,
  ArrowDown: -10,
  ArrowRight: 10,
  ArrowUp: 10,
  Home: -Infinity,
  End: Infinity,
}
const WIDEST_AT_START = 720

function setWidth(wanted: number): void {
  const width = Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, Math.round(wanted)))
  page.width.valueAsNumber = width
  if (width !== state.view.width) updateView({ width })
}

export function startWidthHandle(): void {
  const { handle, stage, sheet } = page
  let grip = 0
  handle.addEventListener('pointerdown', ({ pointerId, clientX }) => {
    handle.setPointerCapture(pointerId)
    grip = state.view.width - clientX
  })
  handle.addEventListener('pointermove', ({ pointerId, clientX }) => {
    if (handle.hasPointerCapture(pointerId)) setWidth(grip + clientX)
  })
  handle.addEventListener('keydown', (event) => {
    const step = STEPS[event.key]
    if (step === undefined) return
    event.preventDefault()
    setWidth(state.view.width + step)
  })
  Object.assign(handle, { ariaValueMin: page.width.min, ariaValueMax: page.width.max })
  onChange(() => (handle.ariaValueNow = String(state.view.width)))

  const room = stage.clientWidth - 2 * sheet.offsetLeft - handle.offsetWidth
  page.width.valueAsNumber = Math.max(MIN_WIDTH, Math.min(WIDEST_AT_START, Math.floor(room / 10) * 10))
}
