import { normalizeTheme } from 'shiki/core'
import { bundledThemes, type BundledTheme } from 'shiki/themes'
import { expect, test } from 'vitest'
import { alphaOf, composite } from '../../../src/common/color.js'
import { parseColor } from '../../../src/common/css-color.js'
import { listThemes } from '../../../src/formats/syntax/catalog.js'
import { SyntaxContext } from '../../../src/formats/syntax/syntax-context.js'

const syntax = new SyntaxContext()

test("every theme has Shiki's foreground, an opaque background, and marks that show on it", async () => {
  for (const { id } of await listThemes()) {
    const { foreground, background, selection, lineHighlight, lineNumber, caret } = await syntax.theme(id)
    expect(foreground, id).toBe(
      parseColor(normalizeTheme(structuredClone((await bundledThemes[id as BundledTheme]()).default)).fg),
    )
    expect(alphaOf(background), id).toBe(255)
    for (const color of [foreground, selection, lineHighlight, lineNumber, caret]) {
      expect(composite(color, background), id).not.toBe(background)
    }
  }
})

test.each(['sepia', 'constructor'])('%s is unknown', async (id) => {
  await expect(syntax.theme(id)).rejects.toMatchObject({ code: 'unknown_theme' })
})
