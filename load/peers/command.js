// What a user would write to draw one JavaScript file with Shiki and takumi: `command.js INPUT OUTPUT`.
import { readFileSync, writeFileSync } from 'node:fs'
import { Renderer } from '@takumi-rs/core'
import { codeToTokensBase } from 'shiki'

const FONT = '../../node_modules/@expo-google-fonts/jetbrains-mono/400Regular/JetBrainsMono_400Regular.ttf'
const SIZE = { width: 800, height: 600 }
const STYLE = { fontFamily: 'Mono', fontSize: 14, lineHeight: '21px', whiteSpace: 'pre', backgroundColor: '#fff' }

const [input, output] = process.argv.slice(2)
const renderer = new Renderer()
await renderer.registerFont({ name: 'Mono', data: readFileSync(new URL(FONT, import.meta.url)) })
const lines = await codeToTokensBase(readFileSync(input, 'utf8'), { lang: 'js', theme: 'github-light' })
const children = lines
  .flatMap((tokens) => [...tokens, { content: '\n' }])
  .map(({ content, color }) => ({ type: 'text', text: content, style: { display: 'inline', color } }))
const page = { type: 'container', style: { display: 'block', padding: 12, ...SIZE, ...STYLE }, children }
writeFileSync(output, await renderer.render(page, SIZE))
