// The row of options, and the API key.
import type { ViewOptions } from '../src/client/index.js'
import { api } from './api.js'
import { page } from './elements.js'
import { showError } from './notices.js'
import { updateView, type View } from './state.js'

const PADDING = 20

/** A number that is only half typed counts as the nearest that is allowed. */
function numberIn({ valueAsNumber, min, max }: HTMLInputElement): number {
  return Math.min(Number(max), Math.max(Number(min), valueAsNumber || 0))
}

export function readControls(): Partial<View> {
  return {
    width: numberIn(page.width),
    font: { family: page.font.value, size: numberIn(page.fontSize) },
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
  select.querySelector(`optgroup[label="${group}"]`)?.replaceChildren(...options)
  select.value = value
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
  const apply = (): void => updateView(readControls())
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
