// The row of options, and the API key.
import type { ViewOptions } from '../src/client/index.js'
import { api } from './api.js'
import { page } from './elements.js'
import { showError } from './notices.js'
import { state, updateView, type View } from './state.js'

const PADDING = 20

/** A number that is only half typed counts as the nearest that is allowed. */
function numberIn({ valueAsNumber, min, max }: HTMLInputElement): number {
  return Math.min(Number(max), Math.max(Number(min), valueAsNumber || 0))
}

/** The uploads of each family that the user has added. */
const ownFonts = new Map<string, string[]>()

export function readControls(): Partial<View> {
  const family = page.font.value
  page.fontSize.disabled = family === ''
  return {
    preview: page.preview.value === 'source' ? undefined : (page.preview.value as ViewOptions['preview']),
    fonts: ownFonts.get(family),
    width: numberIn(page.width),
    font: family ? { family, size: numberIn(page.fontSize) } : undefined,
    language: page.language.value || undefined,
    theme: page.theme.value,
    wrap: page.wrap.value as ViewOptions['wrap'],
    lineNumbers: page.lineNumbers.checked,
    padding: PADDING,
  }
}

/** Fills one group of a list, and keeps the choice. */
function fill(select: HTMLSelectElement, group: string, entries: { id: string; name: string }[]): void {
  const { value } = select
  const options = entries.map(({ id, name }) => new Option(name, id)).sort((a, b) => a.text.localeCompare(b.text))
  const holder = select.querySelector<HTMLElement>(`optgroup[label="${group}"]`)!
  holder.replaceChildren(...options)
  holder.hidden = false
  select.value = value
}

/** Uploads a font file, and sets the text in its family. */
export async function addFont(file: File): Promise<void> {
  const { id, faces } = await api().addFont(file)
  for (const { family } of faces) ownFonts.set(family, [...new Set([...(ownFonts.get(family) ?? []), id])])
  fill(
    page.font,
    'Yours',
    [...ownFonts.keys()].map((family) => ({ id: family, name: family })),
  )
  page.font.value = faces[0].family
  updateView(readControls())
}

async function loadCatalogues(): Promise<void> {
  const client = api()
  const [{ fonts }, { languages }, { themes }] = await Promise.all([
    client.fonts(),
    client.languages(),
    client.themes(),
  ])
  fill(
    page.font,
    'Families',
    fonts.map(({ family }) => ({ id: family, name: family })),
  )
  fill(
    page.language,
    'Languages',
    languages.filter(({ id }) => id !== 'text'),
  )
  fill(
    page.theme,
    'Light',
    themes.filter(({ type }) => type === 'light'),
  )
  fill(
    page.theme,
    'Dark',
    themes.filter(({ type }) => type === 'dark'),
  )
}

/** The picture is light or dark with the page, until a theme is chosen. */
function followColorScheme(apply: () => void): void {
  const dark = matchMedia('(prefers-color-scheme: dark)')
  const follow = (): void => void (page.theme.value = dark.matches ? 'github-dark' : 'github-light')
  const onSwitch = (): void => {
    follow()
    apply()
  }
  follow()
  dark.addEventListener('change', onSwitch)
  page.theme.addEventListener('input', () => dark.removeEventListener('change', onSwitch))
}

export function startControls(): void {
  const apply = (): void => updateView(readControls(), { output: page.output.value as typeof state.output })
  const load = (): void => void loadCatalogues().catch(showError)
  followColorScheme(apply)
  page.options.addEventListener('input', apply)
  page.apiKey.form?.addEventListener('submit', (event) => event.preventDefault())
  page.apiKey.addEventListener('change', () => {
    load()
    apply()
  })
  load()
}
