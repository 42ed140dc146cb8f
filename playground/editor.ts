// Where the text comes from: the keyboard, a sample or a file.
import { api } from './api.js'
import { addFont, readControls } from './controls.js'
import { page } from './elements.js'
import { followLines } from './line-tracking.js'
import { showError, type Warnings } from './notices.js'
import { SAMPLES, type Sample } from './samples.js'
import { state, updateView } from './state.js'

/** Grows with each change of text, so that a slow file cannot replace what came after it. */
let generation = 0

/** The file that the text is from, until the text is changed. */
let openedFile: File | undefined

const FONT_FILE = /\.(ttf|otf|ttc|woff2?)$/i
const CHARSETS = `utf-8 utf-16le utf-16be windows-1250 windows-1251 windows-1252 windows-1253 windows-1254 windows-1255
  windows-1256 windows-1257 windows-874 iso-8859-2 iso-8859-15 koi8-r ibm866 cp437 cp852 macintosh shift_jis euc-jp
  iso-2022-jp gb18030 big5 euc-kr`.split(/\s+/)

function setFile(file: File | undefined): void {
  generation++
  openedFile = file
  page.charset.hidden = !file
}

function replaceText(text: string, filename: string, collapsed: number[], fileWarnings?: Warnings): void {
  page.text.value = text
  page.text.scrollTop = page.stage.scrollTop = 0
  page.filename.textContent = filename
  page.language.value = ''
  // A textarea turns every line end into LF, but to a terminal a carriage return means something else.
  const shown = page.preview.value === 'terminal' ? text : page.text.value
  const view = { ...readControls(), text: shown, filename, collapse: { lines: collapsed } }
  updateView(view, { selection: undefined, fileWarnings })
}

function showSample({ text, filename, preview, font, fontSize, lineNumbers, collapsed }: Sample): void {
  setFile(undefined)
  page.preview.value = preview
  page.font.value = font
  page.fontSize.valueAsNumber = fontSize
  page.lineNumbers.checked = lineNumbers
  replaceText(text, filename, collapsed)
}

/** The service decodes the file, since a browser cannot detect an encoding or tell a binary file from text. */
async function openFile(file: File, charset = ''): Promise<void> {
  const [client, started] = [api(), ++generation]
  const { id, warnings } = await client.createDocument({ file, charset: charset || undefined })
  const [{ text }, { preview = 'source' }] = await Promise.all([
    client.readDocument(id),
    client.thumbnailDocument(id, { filename: file.name, preview: 'auto' }),
  ]).finally(() => client.deleteDocument(id))
  if (started !== generation) return
  if (file !== openedFile) {
    page.preview.value = preview
    page.lineNumbers.checked = preview === 'source'
    if (preview !== 'source') page.font.value = ''
  }
  setFile(file)
  page.charset.value = charset
  replaceText(text, file.name, [], warnings)
}

/** Every font is added, and the first other file is opened. */
async function openFiles(files: File[]): Promise<void> {
  const text = files.find(({ name }) => !FONT_FILE.test(name))
  if (text) await openFile(text)
  for (const file of files) if (FONT_FILE.test(file.name)) await addFont(file)
}

function onEdit(): void {
  setFile(undefined)
  const text = page.text.value
  const lines = followLines(state.view.collapse.lines, state.view.text, text)
  updateView({ text, collapse: { lines } }, { selection: undefined, fileWarnings: undefined })
}

function acceptFiles(): void {
  const open = (files?: FileList | null): void => void openFiles([...(files ?? [])]).catch(showError)
  const setDropping = (isDropping: boolean): void => void document.body.classList.toggle('dropping', isDropping)
  page.open.addEventListener('click', () => page.file.click())
  page.file.addEventListener('change', () => {
    open(page.file.files)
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
    if (event.dataTransfer?.files.length) event.preventDefault()
    open(event.dataTransfer?.files)
  })
  page.charset.append(...CHARSETS.map((name) => new Option(name)))
  page.charset.addEventListener('change', () => void openFile(openedFile!, page.charset.value).catch(showError))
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
