// A quick failure must not count as a quick reply, so samples are decoded and looked into.
import assert from 'node:assert/strict'
import { createCanvas, loadImage } from '@napi-rs/canvas'

const [LEAST_INK, MOST_INK] = [0.001, 0.3]

/** The mean darkness of a PNG or SVG of dark text on white, from 0 to 1. */
export async function measureInk(reply, width, height) {
  const image = await loadImage(reply)
  assert.deepEqual([image.width, image.height], [width, height], 'The picture has the wrong size')
  const context = createCanvas(width, height).getContext('2d')
  context.drawImage(image, 0, 0)
  const { data } = context.getImageData(0, 0, width, height)
  let darkness = 0
  for (let green = 1; green < data.length; green += 4) darkness += 255 - data[green]
  const ink = darkness / (255 * width * height)
  assert(ink > LEAST_INK && ink < MOST_INK, `The picture is not a page of text: its ink is ${ink}`)
  return ink
}

export function countRows(reply, textLength) {
  const { rows } = JSON.parse(reply)
  assert(rows.length > 1, 'The text was not wrapped')
  assert.equal(rows.at(-1).end, textLength, 'The rows stop short of the end of the text')
  return rows.length
}

export function countMeasuredRows(reply, textCount) {
  const { sizes } = JSON.parse(reply)
  assert.equal(sizes.length, textCount, 'Not every text has a size')
  return sizes.reduce((sum, { rowCount }) => sum + rowCount, 0)
}

export function countHits(reply, pointCount) {
  const { hits } = JSON.parse(reply)
  assert.equal(hits.length, pointCount, 'Not every point has a hit')
  assert(hits.at(-1).offset > hits[0].offset, 'The hits do not follow the points')
  return hits.length
}

export function checkEcho(reply) {
  assert(JSON.parse(reply).text.length > 0, 'The text did not come back')
}
