/** The picture's size, and the scale at which a thumbnail's view fits it. */
export function frameOf({ size, viewport, width }) {
  return { ...(size ?? viewport), scale: size ? size.width / width : 1 }
}

/** The CSS that shows a request's text as Galley does. */
export function styleOf(request) {
  const { width, height, scale } = frameOf(request)
  return {
    width: `${width / scale}px`,
    height: `${height / scale}px`,
    padding: `${request.padding}px`,
    boxSizing: 'border-box',
    color: request.color,
    backgroundColor: request.background,
    fontFamily: request.font.family,
    fontSize: `${request.font.size}px`,
    lineHeight: `${request.lineHeight}px`,
    whiteSpace: request.wrap === 'none' ? 'pre' : 'pre-wrap',
    ...(request.direction && { direction: request.direction }),
    ...(request.language && { fontFeatureSettings: '"calt" 0, "liga" 0' }),
  }
}

export const escapeMarkup = (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;')
