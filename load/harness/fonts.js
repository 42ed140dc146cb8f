// The files of Galley's bundled fonts, which the peers are given too.
import { readFileSync } from 'node:fs'
import { fileURLToPath } from 'node:url'

const installed = (file) => fileURLToPath(new URL(`../../node_modules/${file}`, import.meta.url))

export const FONT_FILES = {
  Inter: installed('@expo-google-fonts/inter/400Regular/Inter_400Regular.ttf'),
  'JetBrains Mono': installed('@expo-google-fonts/jetbrains-mono/400Regular/JetBrainsMono_400Regular.ttf'),
  'Noto Sans JP': installed(
    '../load/peers/node_modules/@expo-google-fonts/noto-sans-jp/400Regular/NotoSansJP_400Regular.ttf',
  ),
  'Noto Sans Arabic': installed('@expo-google-fonts/noto-sans-arabic/400Regular/NotoSansArabic_400Regular.ttf'),
}

function readRange(range) {
  const [first, last = first] = range.slice(2).split('-')
  return [parseInt(first, 16), parseInt(last, 16)]
}

const CHINESE = '@fontsource-variable/noto-sans-sc'

export const CHINESE_SLICES = Object.entries(
  JSON.parse(readFileSync(installed(`${CHINESE}/unicode.json`), 'utf8')),
).map(([slice, ranges]) => ({
  file: installed(`${CHINESE}/files/noto-sans-sc-${slice.replace(/[[\]]/g, '')}-wght-normal.woff2`),
  ranges: ranges.split(',').map(readRange),
}))
