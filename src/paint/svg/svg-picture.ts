import { alphaOf, packColor, type Color } from '../../common/color.js'
import type { Rect, Size } from '../../common/geometry.js'
import { grown, type Edges, type Frame, type Graphics } from '../../layout/graphics.js'
import type { OutlinePaths } from '../path-data.js'
import { barSurfaceOf, type Surface } from '../surface.js'
import { Definitions } from './definitions.js'
import { fillOf, hexOf, opacityOf, placeOf, rounded } from './markup.js'
import { SvgGraphics } from './svg-graphics.js'
import { SvgTextLayer } from './text-layer.js'

const wholePath = ({ width, height }: Size): string => `M0 0H${width}V${height}H0z`

const groundOf = (size: Size, color: Color): string =>
  alphaOf(color) > 0 ? `<path d="${wholePath(size)}" ${fillOf(color)}/>` : ''

function roundedPath({ x, y, width, height }: Rect, radius: number): string {
  const r = rounded(radius)
  const [across, down] = [rounded(width - 2 * r), rounded(height - 2 * r)]
  const arc = (dx: number, dy: number): string => `a${r} ${r} 0 0 1 ${dx} ${dy}`
  return `M${rounded(x + r)} ${y}h${across}${arc(r, r)}v${down}${arc(-r, r)}h${-across}${arc(-r, -r)}v${-down}${arc(r, -r)}z`
}

function backdropOf({ size, backdrop }: Frame, definitions: Definitions): string {
  if (backdrop.length === 1) return groundOf(size, backdrop[0])
  const end = (size.width + size.height) / 2
  const stops = backdrop.map((color, index) => {
    const offset = rounded(index / (backdrop.length - 1), 4)
    return `<stop offset="${offset}" stop-color="${hexOf(color)}"${opacityOf('stop-opacity', color)}/>`
  })
  const line = `gradientUnits="userSpaceOnUse" x1="0" y1="0" x2="${end}" y2="${end}"`
  const id = definitions.add((id) => `<linearGradient id="${id}" ${line}>${stops.join('')}</linearGradient>`)
  return `<path d="${wholePath(size)}" fill="url(#${id})"/>`
}

function shadowOf({ size, window, radius, shadow }: Frame, definitions: Definitions): string {
  if (!shadow) return ''
  const region = `filterUnits="userSpaceOnUse" ${placeOf(grown({ x: 0, y: 0, ...size }, shadow.offset))}`
  const blur = `<feGaussianBlur stdDeviation="${rounded(shadow.blur)}"/>`
  const id = definitions.add((id) => `<filter id="${id}" ${region} color-interpolation-filters="sRGB">${blur}</filter>`)
  const path = roundedPath({ ...window, y: window.y + shadow.offset }, radius)
  return `<path d="${path}" ${fillOf(packColor(0, 0, 0, shadow.opacity))} filter="url(#${id})"/>`
}

/** The frame, with the markup of the view in its window. */
function framed(surface: Surface, frame: Frame, view: string, definitions: Definitions): string {
  const { size, window, radius, rim, viewCorner } = frame
  const { width, height, background } = surface
  const clipped = (path: string, markup: string): string => {
    const id = definitions.add((id) => `<clipPath id="${id}"><path clip-rule="evenodd" d="${path}"/></clipPath>`)
    return `<g clip-path="url(#${id})">${markup}</g>`
  }
  const bar = new SvgGraphics(barSurfaceOf(surface, frame), definitions)
  if (frame.barHeight > 0) frame.paintBar(bar)
  const windowPath = roundedPath(window, radius)
  const rimPath = roundedPath(grown(window, rim.width), radius + rim.width)
  const around = shadowOf(frame, definitions) + (rim.width > 0 ? `<path d="${rimPath}" ${fillOf(rim.color)}/>` : '')
  return [
    backdropOf(frame, definitions),
    // As in CSS, no shadow shows through a translucent window.
    alphaOf(background) === 255 ? around : clipped(wholePath(size) + windowPath, around),
    `<path d="${windowPath}" ${fillOf(background)}/>`,
    clipped(
      windowPath,
      `<svg ${placeOf({ ...window, height: frame.barHeight })}>${bar.toMarkup()}</svg>` +
        `<svg ${placeOf({ ...viewCorner, width, height })}>${view}</svg>`,
    ),
  ].join('')
}

export function drawSvg(
  surface: Surface,
  withText: boolean,
  paths: OutlinePaths,
  paint: (graphics: Graphics) => void,
): { markup: string; clippedInk: Edges } {
  const { frame, background } = surface
  const definitions = new Definitions(paths)
  const textLayer = withText ? new SvgTextLayer() : undefined
  const graphics = new SvgGraphics(surface, definitions, textLayer)
  paint(graphics)
  const view = graphics.toMarkup() + (textLayer?.toMarkup() ?? '')
  const drawing = frame ? framed(surface, frame, view, definitions) : groundOf(surface, background) + view
  const { width, height } = frame?.size ?? surface
  const size = `width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"`
  const markup = `<svg xmlns="http://www.w3.org/2000/svg" ${size}>${definitions.before(drawing)}</svg>\n`
  return { markup, clippedInk: graphics.clippedInk }
}
