// The fonts that come with Galley: most as npm packages, and the rest as files that the build takes from packages.
import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { firstIndex } from '../../common/search.js'
import type { FontTraits } from '../files/font-header.js'
import type { Family, FamilyMember } from '../matching/family.js'
import { BUNDLED_FAMILIES, type BundledFamily } from './bundled-table.js'
import type { DiskFiles, FontFile } from './font-file.js'

const resolve = (file: string): string => createRequire(import.meta.url).resolve(file)

const WEIGHT_NAMES = ['Thin', 'ExtraLight', 'Light', 'Regular', 'Medium', 'SemiBold', 'Bold', 'ExtraBold', 'Black']

const idOf = (name: string): string => name.toLowerCase().replaceAll(' ', '-')

/** A weight of 0 stands for a variable font. */
const traitsOf = (weight: number, italic = false): FontTraits & { index: number } => ({
  weight: weight ? [weight, weight] : [100, 900],
  width: [100, 100],
  italic,
  axes: weight ? [] : ['wght'],
  index: 0,
})

/** Tests a code point against a list of the distances between the starts and ends of ranges. */
function coverageOf(steps: string): (codePoint: number) => boolean {
  let edges: number[] | undefined
  return (codePoint) => {
    let edge = 0
    const known = (edges ??= steps.split(' ').map((step) => (edge += parseInt(step, 36))))
    return firstIndex(known.length, (index) => known[index] > codePoint) % 2 === 1
  }
}

/** Which slice of a font holds each code point. As in CSS, a later slice wins. */
function readSlices(id: string, files: DiskFiles): (codePoint: number) => FontFile | undefined {
  const folder = resolve(`@fontsource-variable/${id}/package.json`).slice(0, -'package.json'.length)
  const slices = JSON.parse(readFileSync(`${folder}unicode.json`, 'utf8')) as Record<string, string>
  const sliceFiles: (FontFile | undefined)[] = [undefined]
  const sliceOf = new Uint8Array(0x40000)
  for (const [slice, ranges] of Object.entries(slices)) {
    for (const range of ranges.split(',')) {
      const first = parseInt(range.slice(2), 16)
      const dash = range.indexOf('-')
      if (dash < 0) sliceOf[first] = sliceFiles.length
      else sliceOf.fill(sliceFiles.length, first, parseInt(range.slice(dash + 1), 16) + 1)
    }
    const name = `${id}-${slice.replace(/[[\]]/g, '')}-wght-normal.woff2`
    sliceFiles.push(files.file(name, () => `${folder}files/${name}`))
  }
  return (codePoint) => sliceFiles[sliceOf[codePoint] ?? 0]
}

function membersOf(family: BundledFamily, covers: (codePoint: number) => boolean, files: DiskFiles): FamilyMember[] {
  const { name, kind, weights } = family
  const id = idOf(name)
  const at = (specifier: string): FontFile => files.file(specifier, () => resolve(specifier))
  const whole = (specifier: string): FamilyMember['fileFor'] => {
    const file = at(specifier)
    return (codePoint) => (covers(codePoint) ? file : undefined)
  }
  switch (kind) {
    case 'styles':
      return weights.flatMap((weight) =>
        (family.italic ? [false, true] : [false]).map((italic) => {
          const style = `${weight}${WEIGHT_NAMES[weight / 100 - 1]}${italic ? '_Italic' : ''}`
          const file = `@expo-google-fonts/${id}/${style}/${name.replaceAll(' ', '')}_${style}.ttf`
          return { ...traitsOf(weight, italic), fileFor: whole(file) }
        }),
      )
    case 'slices': {
      let slices: FamilyMember['fileFor'] | undefined
      return [
        { ...traitsOf(0), fileFor: (code) => (covers(code) ? (slices ??= readSlices(id, files))(code) : undefined) },
      ]
    }
    case 'script':
      return weights.map((weight) => {
        const [own, latin] = ['own', 'latin'].map((part) => at(`#dist/fonts/${id}/${part}-${weight}.ttf`))
        return { ...traitsOf(weight), fileFor: (code) => (covers(code) ? own : code < 0x2200 ? latin : undefined) }
      })
    case 'twemoji':
      return [{ ...traitsOf(400), fileFor: whole('twemoji-colr-font/twemoji.woff2') }]
    case 'emoji':
      return [{ ...traitsOf(400), fileFor: whole(`#dist/fonts/${id}/own-400.ttf`) }]
  }
}

export function bundledFamilies(files: DiskFiles): Family[] {
  return BUNDLED_FAMILIES.map((family) => {
    const covers = coverageOf(family.coverage)
    let members: FamilyMember[] | undefined
    return {
      name: family.name,
      key: family.name.toLowerCase(),
      source: 'bundled',
      script: family.script,
      covers,
      get members() {
        return (members ??= membersOf(family, covers, files))
      },
    }
  })
}
