export { createApp } from './app.js'
export type { Settings } from './server/settings.js'
