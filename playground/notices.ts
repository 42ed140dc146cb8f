// Errors and warnings, as the service words them.
import { GalleyError, type RenderedImage } from '../src/client/index.js'
import { page } from './elements.js'

export type Warnings = RenderedImage['warnings']

function notice(code: string, detail: string): HTMLElement {
  const [paragraph, label] = [document.createElement('p'), document.createElement('code')]
  label.textContent = code
  paragraph.append(label, ' ', detail)
  return paragraph
}

function describe(error: unknown): HTMLElement {
  if (!(error instanceof GalleyError)) return notice('no_reply', `The request failed: ${(error as Error).message}`)
  if (error.code !== 'unauthorized') return notice(error.code, error.message)
  return notice(error.code, 'This server needs a valid API key. Enter one at the top of the page.')
}

export function showError(error: unknown): void {
  page.error.replaceChildren(describe(error))
  page.apiKey.ariaInvalid = String(error instanceof GalleyError && error.code === 'unauthorized')
}

export function clearError(): void {
  page.error.replaceChildren()
  page.apiKey.ariaInvalid = 'false'
}

export function showWarnings(warnings: Warnings): void {
  const notices = warnings.map(({ code, detail }) => notice(code, detail))
  // A screen reader would announce the same warnings again at every key.
  const isSame = notices.map(({ textContent }) => textContent).join('') === page.warnings.textContent
  if (!isSame) page.warnings.replaceChildren(...notices)
}
