import { tmpdir } from 'node:os'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { planTasks } from '../../src/cli/plan.js'
import { readRenderArguments } from '../../src/cli/render-arguments.js'
import { UsageError } from '../../src/cli/usage-error.js'
import { readSettings } from '../../src/server/settings.js'

const read = (line: string) => readRenderArguments(line.split(' '), readSettings({}).limits)

describe('flags', () => {
  test.each([
    ['-w 300 -n -s 1.5 --wrap-indent same', { width: 300, lineNumbers: true, scale: 1.5, wrapIndent: 'same' }],
    ['--lines 7', { lines: { from: 6, to: 6 } }],
    ['--lines 10-20', { lines: { from: 9, to: 19 } }],
    ['--lines 10-', { lines: { from: 9 } }],
    [
      '--highlight 1,3-4',
      {
        highlightLines: [
          { from: 0, to: 0 },
          { from: 2, to: 3 },
        ],
      },
    ],
    ['--collapse 1', { collapse: { depth: 1 } }],
    ['--collapse imports,comment', { collapse: { kinds: ['imports', 'comment'] } }],
    ['--thumbnail 64x48 --fit all', { size: { width: 64, height: 48 }, fit: 'all' }],
    ['--charset 1252 --filename 1', { charset: '1252', filename: '1' }],
    ['--preview a.md', { preview: 'auto' }],
    ['--preview table --delimiter ;', { preview: 'table', delimiter: ';' }],
    ['--letter-spacing -0.5 --hyphens auto', { letterSpacing: -0.5, hyphens: 'auto' }],
    ['--fit-text 90 --max-size 40', { fitText: { height: 90, maxSize: 40 } }],
    ['--frame', { frame: true }],
    [
      '--frame --title 7 --no-controls --backdrop red,rgb(0,0,9)',
      { frame: { title: '7', controls: false, backdrop: ['red', 'rgb(0,0,9)'] } },
    ],
    [
      '--font 9px/20px\tserif --features tnum,kern=0',
      {
        font: { family: ['serif'], size: 9, weight: 400, style: 'normal', features: { tnum: 1, kern: 0 } },
        lineHeight: 20,
      },
    ],
    ['--set padding.left=4 --set lineNumbers.start=40', { padding: { left: 4 }, lineNumbers: { start: 40 } }],
  ])('%s', async (line, fields) => {
    expect((await read(line))!.fields).toEqual(fields)
  })

  test.each([
    ['-w wide', /^--width: /],
    ['--tab-size 0', /^--tab-size: /],
    ['--lines 0-3', /^--lines: Cannot read/],
    ['--lines 5-2', /^--lines: /],
    ['--highlight 3-', /^--highlight: Cannot read/],
    ['--collapse everything', /^--collapse: Cannot read/],
    ['--thumbnail 0x10', /^--thumbnail: /],
    ['--fit all', /only with --thumbnail/],
    ['--features tabular', /^--features: Cannot read/],
    ['--radius 999', /^--radius: /],
    ['--min-size 9', /^--fit-text: /],
    ['--frame --thumbnail 9x9', /has no frame/],
    ['--set width', /FIELD=VALUE/],
    ['--set text=a', /^--set text: Unknown field/],
    ['-w 1 --set width=2', /more than once/],
  ])('%s is refused', async (line, message) => {
    const error = await read(line).catch((error) => error)
    expect(error).toBeInstanceOf(UsageError)
    expect(error.message).toMatch(message)
  })
})

describe('outputs', () => {
  const outputs = (...args: Parameters<typeof planTasks>) => planTasks(...args).tasks.map(({ output }) => output)

  test('take their format from the extension, unless there is none to go by', () => {
    expect(['a.PNG', 'a.svg', 'a.jpg', 'a.webp', '-'].map((name) => planTasks(['x'], name).format)).toEqual([
      'png',
      'svg',
      'jpeg',
      'webp',
      'png',
    ])
    expect(planTasks(['x'], 'picture', 'svg').format).toBe('svg')
  })

  test('are standard output for standard input, and in the current folder for a file', () => {
    expect(outputs([], undefined)).toEqual(['-'])
    expect(outputs(['src/a.ts'], undefined, 'svg')).toEqual(['a.ts.svg'])
  })

  test('of one file go into a folder that exists or ends in a slash', () => {
    expect(outputs(['a.ts'], tmpdir())).toEqual([path.join(tmpdir(), 'a.ts.png')])
    expect(outputs(['a.ts'], 'new/')).toEqual([path.join('new', 'a.ts.png')])
  })

  test('stay apart for files with one name, and a file named twice is drawn once', () => {
    const expected = ['out/a/x.ts.png', 'out/a/x.js.png', 'out/b/x.ts.png'].map((name) => path.normalize(name))
    expect(outputs(['../p/a/x.ts', '../p/a/x.js', '../p/b/x.ts', '../p/b/../b/x.ts'], 'out')).toEqual(expected)
  })

  test.each<Parameters<typeof planTasks>>([
    [['a'], 'a.gif'],
    [['a'], 'a.png', 'svg'],
    [['a', 'b'], 'both.png'],
    [['a', 'b'], '-'],
    [['a', '-'], 'out/'],
    [[], 'out/'],
  ])('%j cannot go to %s', (...args) => {
    expect(() => planTasks(...args)).toThrow(UsageError)
  })
})
