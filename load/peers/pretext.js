import { layout as layOut, prepare, prepareWithSegments, walkLineRanges } from '@chenglou/pretext'
import { createCanvas, GlobalFonts } from '@napi-rs/canvas'
import { FONT_FILES } from '../harness/fonts.js'

/** A name of its own, so that a font of the host cannot stand in. */
const FAMILY = 'Benchmark'
const OPTIONS = { whiteSpace: 'pre-wrap' }

/** Walks ranges, which spares making each row's string, and lists only what a client cannot do without. */
function layout({ text, font, width, lineHeight }) {
  const prepared = prepareWithSegments(text, `${font.size}px ${FAMILY}`, OPTIONS)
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

function measure({ texts, font, width, lineHeight }) {
  const sizes = texts.map((text) => {
    const { height, lineCount } = layOut(prepare(text, `${font.size}px ${FAMILY}`, OPTIONS), width, lineHeight)
    return { height, rowCount: lineCount }
  })
  return { sizes }
}

export function start({ family }) {
  GlobalFonts.registerFromPath(FONT_FILES[family], FAMILY)
  globalThis.OffscreenCanvas = function (width, height) {
    return createCanvas(width, height)
  }
  return { answer: (request) => (request.texts ? measure(request) : layout(request)) }
}
