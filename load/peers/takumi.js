import { readFileSync } from 'node:fs'
import { Renderer, setGlyphCacheMaxBytes } from '@takumi-rs/core'
import { CHINESE_SLICES, FONT_FILES } from '../harness/fonts.js'
import { loadHighlighter } from './highlight.js'
import { frameOf, styleOf } from './page.js'

/** The default is too small for Chinese, as takumi's own reference says. */
const GLYPH_CACHE_BYTES = 128 * 1024 * 1024

function fontsOf(family) {
  if (family in FONT_FILES) return [{ name: family, data: readFileSync(FONT_FILES[family]) }]
  return CHINESE_SLICES.toReversed().map(({ file, ranges }, rank) => ({
    name: `${family} ${rank}`,
    data: readFileSync(file),
    subsetOf: family,
    subsetRank: rank,
    unicodeRange: ranges,
  }))
}

export async function start(setup) {
  setGlyphCacheMaxBytes(GLYPH_CACHE_BYTES)
  const renderer = new Renderer()
  for (const font of fontsOf(setup.family)) await renderer.registerFont(font)
  const runsOf = await loadHighlighter(setup)
  return {
    async answer(request) {
      const children = (await runsOf(request)).map(({ text, color }) => ({
        type: 'text',
        text,
        style: { display: 'inline', color },
      }))
      const page = { type: 'container', style: { display: 'block', ...styleOf(request) }, children }
      const { width, height, scale } = frameOf(request)
      if (request.format === 'svg') return renderer.renderSvg(page, { width, height })
      return renderer.render(page, { width, height, devicePixelRatio: scale, format: 'png' })
    },
  }
}
