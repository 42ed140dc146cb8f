import path from 'node:path'
import { expect, test } from 'vitest'
import { pathsBelowShared } from '../../src/cli/plan.js'

test.each([
  [
    ['C:\\src\\a.ts', 'D:\\src\\a.ts'],
    ['C/src/a.ts', 'D/src/a.ts'],
  ],
  [
    ['c:\\src\\a.ts', 'C:\\src\\lib\\b.ts'],
    ['a.ts', 'lib/b.ts'],
  ],
  [
    ['C:\\a.ts', '\\\\host\\share\\a.ts'],
    ['C/a.ts', 'host/share/a.ts'],
  ],
])('on Windows the images of %j go to %j', (files, outputs) => {
  expect(pathsBelowShared(files, path.win32).map((parts) => parts.join('/'))).toEqual(outputs)
})
