export { GalleyError } from '../client/error.js'
export type { RenderedImage, ViewOptions } from '../client/types.js'
export { createGalley, type Galley, type GalleyOptions } from './galley.js'
