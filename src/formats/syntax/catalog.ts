import { GalleyError } from '../../common/errors.js'
import { readCatalog, type LanguageInfo, type ThemeInfo } from './tables.js'

export const listLanguages = (): Promise<LanguageInfo[]> => Promise.resolve(readCatalog().languages)

export const listThemes = (): Promise<ThemeInfo[]> => Promise.resolve(readCatalog().themes)

export function unknownLanguage(language: string): GalleyError {
  const detail = `language: "${language.slice(0, 80)}" is not known. GET /v1/languages lists the ids and aliases.`
  return new GalleyError('unknown_language', detail)
}

export function unknownTheme(theme: string): GalleyError {
  return new GalleyError('unknown_theme', `theme: "${theme.slice(0, 80)}" is not known. GET /v1/themes lists the ids.`)
}
