import { prepareWithSegments, walkLineRanges } from '@chenglou/pretext'
import { createCanvas, GlobalFonts } from '@napi-rs/canvas'
import { FONT_FILES } from '../harness/fonts.js'

/** A name of its own, so that a font of the host cannot stand in. */
const FAMILY = 'Benchmark'

/** Walks ranges, which spares making each row's string, and lists only what a client cannot do without. */
function layout({ text, font, width, lineHeight }) {
  const prepared = prepareWithSegments(text, `${font.size}px ${FAMILY}`, { whiteSpace: 'pre-wrap' })
  let [segment, offset] = [0, 0]
  function offsetOf({ segmentIndex, graphemeIndex }) {
    while (segment < segmentIndex) offset += prepared.segments[segment++].length
    return offset + graphemeIndex
  }
  const rows = []
  walkLineRanges(prepared, width, (row) => {
    rows.push({
      start: offsetOf(row.start),
      end: offsetOf(row.end),
      y: rows.length * lineHeight,
      width: Math.round(row.width * 100) / 100,
    })
  })
  return { height: rows.length * lineHeight, rows }
}

export function start({ family }) {
  GlobalFonts.registerFromPath(FONT_FILES[family], FAMILY)
  globalThis.OffscreenCanvas = function (width, height) {
    return createCanvas(width, height)
  }
  return { answer: layout }
}
