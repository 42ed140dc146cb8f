import type { EmbeddableFont, TextMark } from '../../layout/graphics.js'
import { digestOf, escapeText, rounded } from './markup.js'

/**
 * Invisible text over the outlines, to select and search. It is invisible because viewers such as librsvg ignore
 * embedded fonts, and would show the text in another.
 */
export class SvgTextLayer {
  private readonly marks: TextMark[] = []

  /** Takes the mark in the picture's own pixels. */
  add(mark: TextMark): void {
    if (mark.width > 0) this.marks.push(mark)
  }

  toMarkup(): string {
    const used = new Map<EmbeddableFont, Set<number>>()
    for (const { fonts, text } of this.marks) {
      const codePoints = new Set(Array.from(text, (char) => char.codePointAt(0)!))
      for (const font of fonts) {
        const known = used.get(font) ?? used.set(font, new Set()).get(font)!
        for (const codePoint of codePoints) known.add(codePoint)
      }
    }
    const names = new Map<EmbeddableFont, string>()
    const faces = [...used].map(([font, codePoints]) => {
      const file = Buffer.from(font.subset(codePoints))
      // A font that allows no subset is left out. Its text can still be selected, in the viewer's own font.
      if (file.length === 0) return ''
      names.set(font, `f${digestOf(file, 'hex').slice(0, 8)}`)
      return `@font-face{font-family:${names.get(font)};src:url(data:font/ttf;base64,${file.toString('base64')})}`
    })
    const texts = this.marks.map(({ text, x, y, width, size, rtl, fonts }) => {
      const place = `x="${rounded(rtl ? x + width : x)}" y="${rounded(y)}" textLength="${rounded(width)}"`
      const embedded = fonts.flatMap((font) => names.get(font) ?? [])
      const family = embedded.length > 0 ? ` font-family="${embedded.join()}"` : ''
      return `<text xml:space="preserve" ${place}${family} font-size="${rounded(size)}"${rtl ? ' direction="rtl"' : ''}>${escapeText(text)}</text>`
    })
    return `<style>${faces.join('')}</style><g fill-opacity="0">${texts.join('')}</g>`
  }
}
