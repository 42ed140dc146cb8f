// Where the text comes from: the keyboard, a sample or a file.
import { api } from './api.js'
import { readControls } from './controls.js'
import { page } from './elements.js'
import { followLines } from './line-tracking.js'
import { showError, type Warnings } from './notices.js'
import { SAMPLES, type Sample } from './samples.js'
import { state, updateView } from './state.js'

/** Grows with each change of text, so that a slow file cannot replace what came after it. */
let generation = 0

function replaceText(text: string, filename: string, collapsed: number[], fileWarnings?: Warnings): void {
  generation++
  page.text.value = text
  page.text.scrollTop = page.stage.scrollTop = 0
  page.filename.textContent = filename
  page.language.value = ''
  // Read back, because a textarea turns every line end into LF.
  const view = { ...readControls(), text: page.text.value, filename, collapse: { lines: collapsed } }
  updateView(view, { selection: undefined, fileWarnings })
}

function showSample({ text, filename, font, fontSize, lineNumbers, collapsed }: Sample): void {
  page.font.value = font
  page.fontSize.valueAsNumber = fontSize
  page.lineNumbers.checked = lineNumbers
  replaceText(text, filename, collapsed)
}

/** The service decodes the file, since a browser cannot detect an encoding or tell a binary file from text. */
async function openFile(file: File): Promise<void> {
  const [client, started] = [api(), ++generation]
  const { id, warnings } = await client.createDocument({ file })
  const { text } = await client.readDocument(id).finally(() => client.deleteDocument(id))
  if (started === generation) replaceText(text, file.name, [], warnings)
}

function onEdit(): void {
  generation++
  const text = page.text.value
  const lines = followLines(state.view.collapse.lines, state.view.text, text)
  updateView({ text, collapse: { lines } }, { selection: undefined, fileWarnings: undefined })
}

function acceptFiles(): void {
  const open = (file?: File): void => void (file && openFile(file).catch(showError))
  const setDropping = (isDropping: boolean): void => void document.body.classList.toggle('dropping', isDropping)
  page.open.addEventListener('click', () => page.file.click())
  page.file.addEventListener('change', () => {
    open(page.file.files?.[0])
    page.file.value = ''
  })
  document.addEventListener('dragover', (event) => {
    if (!event.dataTransfer?.types.includes('Files')) return
    event.preventDefault()
    setDropping(true)
  })
  document.addEventListener('dragleave', () => setDropping(false))
  document.addEventListener('drop', (event) => {
    setDropping(false)
    const file = event.dataTransfer?.files[0]
    if (file) event.preventDefault()
    open(file)
  })
}

export function startEditor(): void {
  page.text.addEventListener('input', onEdit)
  acceptFiles()
  for (const sample of SAMPLES) {
    const button = Object.assign(document.createElement('button'), { type: 'button', textContent: sample.name })
    button.addEventListener('click', () => showSample(sample))
    page.samples.append(button)
  }
  showSample(SAMPLES[0])
}
