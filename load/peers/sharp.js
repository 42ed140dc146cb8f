import sharp from 'sharp'
import { FONT_FILES } from '../harness/fonts.js'
import { loadHighlighter } from './highlight.js'
import { escapeMarkup, frameOf } from './page.js'

/** Plain text is drawn in one channel, which is sharp's quickest way. */
const greyOf = (hexColor) => parseInt(hexColor.slice(3, 5), 16)

export async function start(setup) {
  // No text comes twice, and requests already run side by side.
  sharp.cache(false)
  sharp.concurrency(1)
  const runsOf = await loadHighlighter(setup)
  return {
    async answer(request) {
      const { width, height, scale } = frameOf(request)
      const { font, background, language } = request
      const padding = request.padding * scale
      const runs = language
        ? (await runsOf(request)).map(
            ({ text, color = request.color }) => `<span color="${color}">${escapeMarkup(text)}</span>`,
          )
        : [escapeMarkup(request.text)]
      const features = language ? ' font_features="calt=0,liga=0"' : ''
      const text = {
        text: `<span line_height="${request.lineHeight * scale * 1024}"${features}>${runs.join('')}</span>`,
        font: `${font.family} ${font.size * scale}px`,
        fontfile: FONT_FILES[font.family],
        width: request.wrap === 'none' ? undefined : width - 2 * padding,
        rgba: Boolean(language),
      }
      // Sharp crops to the ink and fixes the order of its steps, so the page is made in a second pass over raw pixels.
      const ink = sharp({ text })
      const onPaper = language
        ? ink.flatten({ background })
        : ink.linear(greyOf(request.color) / 255 - 1, 255).toColourspace('b-w')
      const { data, info } = await onPaper.raw().toBuffer({ resolveWithObject: true })
      const shown = { width: Math.min(info.width, width - padding), height: Math.min(info.height, height - padding) }
      const margins = {
        left: padding,
        top: padding,
        right: width - padding - shown.width,
        bottom: height - padding - shown.height,
      }
      return sharp(data, { raw: { width: info.width, height: info.height, channels: info.channels } })
        .extract({ left: 0, top: 0, ...shown })
        .extend({ ...margins, background })
        .toColourspace(language ? 'srgb' : 'b-w')
        .png({ compressionLevel: 1 })
        .toBuffer()
    },
  }
}
