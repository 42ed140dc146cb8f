export { GalleyClient } from './client.js'
export { GalleyError } from './error.js'
export type { ClientOptions, RenderedImage, ViewOptions } from './types.js'
