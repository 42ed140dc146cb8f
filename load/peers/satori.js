import { readFileSync } from 'node:fs'
import { Resvg } from '@resvg/resvg-js'
import satori from 'satori'
import { FONT_FILES } from '../harness/fonts.js'
import { loadHighlighter } from './highlight.js'
import { frameOf, styleOf } from './page.js'

const box = (style, children) => ({
  type: 'div',
  props: { style: { display: 'flex', flexShrink: 0, ...style }, children },
})

/** Satori has no inline layout, so a coloured line is a row of boxes. */
function linesOf(runs, height) {
  const lines = [[]]
  for (const { text, color } of runs) {
    for (const [index, piece] of text.split('\n').entries()) {
      if (index > 0) lines.push([])
      if (piece) lines.at(-1).push(box({ color }, piece))
    }
  }
  return lines.map((children) => box({ height }, children))
}

export async function start(setup) {
  // Satori keeps its parsed fonts for as long as it is given the same array.
  const fonts = [{ name: setup.family, data: readFileSync(FONT_FILES[setup.family]) }]
  const runsOf = await loadHighlighter(setup)
  return {
    async answer(request) {
      const { width, height, scale } = frameOf(request)
      const content = request.language ? linesOf(await runsOf(request), request.lineHeight) : request.text
      const page = box({ ...styleOf(request), flexDirection: 'column' }, content)
      const svg = await satori(page, { width: width / scale, height: height / scale, fonts })
      if (request.format === 'svg') return svg
      return new Resvg(svg, { font: { loadSystemFonts: false }, fitTo: { mode: 'width', value: width } })
        .render()
        .asPng()
    },
  }
}
