import { GalleyClient } from '../src/client/index.js'
import { page } from './elements.js'

/** The page's own folder, so that it also works under a proxy's path. */
export const SERVICE_URL = new URL('.', location.href).href

export const apiKey = (): string => page.apiKey.value.trim()

export const api = (): GalleyClient => new GalleyClient({ url: SERVICE_URL, apiKey: apiKey() })
