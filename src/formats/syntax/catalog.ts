import type { LanguageRegistration, ThemeRegistration } from 'shiki/types'
import { GalleyError } from '../../common/errors.js'

export interface LanguageInfo {
  id: string
  name: string
  aliases: string[]
}

export interface ThemeInfo {
  id: string
  name: string
  type: 'light' | 'dark'
}

export async function listLanguages(): Promise<LanguageInfo[]> {
  const { bundledLanguagesInfo } = await import('shiki/langs')
  return bundledLanguagesInfo.map(({ id, name, aliases = [] }) => ({ id, name, aliases }))
}

export async function listThemes(): Promise<ThemeInfo[]> {
  const { bundledThemesInfo } = await import('shiki/themes')
  return bundledThemesInfo.map(({ id, displayName, type }) => ({ id, name: displayName, type }))
}

export function unknownLanguage(language: string): GalleyError {
  const detail = `language: "${language.slice(0, 80)}" is not known. GET /v1/languages lists the ids and aliases.`
  return new GalleyError('unknown_language', detail)
}

/** A language's grammar, last, after those that it embeds. */
export async function importGrammars(id: string): Promise<LanguageRegistration[]> {
  const { bundledLanguagesInfo } = await import('shiki/langs')
  const entry = bundledLanguagesInfo.find((language) => language.id === id)
  if (!entry) throw unknownLanguage(id)
  return (await entry.import()).default
}

export async function importTheme(id: string): Promise<ThemeRegistration> {
  const { bundledThemesInfo } = await import('shiki/themes')
  const entry = bundledThemesInfo.find((theme) => theme.id === id)
  if (!entry) {
    throw new GalleyError('unknown_theme', `theme: "${id.slice(0, 80)}" is not known. GET /v1/themes lists the ids.`)
  }
  return (await entry.import()).default
}
