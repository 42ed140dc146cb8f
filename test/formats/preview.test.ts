import { expect, test } from 'vitest'
import { choosePreview, hasTerminalEscapes, loadFormat } from '../../src/formats/preview.js'
import { inputOf } from './shown.js'

const RED = '\x1b[31mred\x1b[0m\n'
const CODE = 'let a = 1\n'.repeat(9)

test.each([
  [{ filename: 'docs/A.MD' }, 'a', 'markdown'],
  [{ filename: 'a.tsv' }, 'a', 'table'],
  [{ filename: 'a.ipynb' }, '{', 'notebook'],
  [{ filename: 'a.md', language: 'text' }, '# a\n```\n', 'source'],
  [{ filename: 'a.js', language: 'Markdown' }, 'a', 'markdown'],
  [{ filename: 'a.md/b' }, 'a', 'source'],
  [{ filename: 'a.log' }, CODE + RED, 'terminal'],
  [{ filename: 'a.log' }, CODE, 'source'],
  [{ filename: 'a.log' }, '1%\r2%\n', 'terminal'],
  [{ filename: 'a.txt' }, 'old\rMac\r', 'source'],
  [{ filename: 'ls.1' }, 'N\bN', 'terminal'],
  [{ filename: 'a.js' }, CODE + RED, 'source'],
  [{ filename: 'a.diff' }, RED + RED, 'terminal'],
  [{ filename: 'run' }, `#!/bin/sh\n${RED}`, 'source'],
  [{}, RED, 'terminal'],
  [{}, '{\n "cells": [{"cell_type": "code"', 'notebook'],
  [{}, '{"cells": [1, 2]}', 'source'],
  [{}, '# Name\n\nSee [this](https://example.com).', 'markdown'],
  [{}, '# A comment\nrun()\n', 'source'],
  [{}, 'a,b,c\n1,"2,5",3\n4,5,6\n', 'table'],
  [{}, 'Well, yes, no\nSo, then, go\nOh, I, see\n', 'source'],
  [{ filename: 'a.py' }, 'a,b,c\n1,2,3\n4,5,6\n', 'source'],
  [{}, '', 'source'],
])('%j with %j is %s', (hints, text, want) => {
  expect(choosePreview(hints, (length) => text.slice(0, length))).toBe(want)
})

test.each([
  [RED, true],
  ['\x1b]8;;a\x07', true],
  ['_\ba', true],
  ['\\x1b[31m', false],
  ['a lone \x1b and \b', false],
])('whether %j has terminal escapes', (text, has) => expect(hasTerminalEscapes(text)).toBe(has))

test('a format is loaded by its name', async () => {
  const kindOf = async (name: Parameters<typeof loadFormat>[0]) =>
    (await (await loadFormat(name))(inputOf('a,b')))[0].kind
  expect([await kindOf('terminal'), await kindOf('table')]).toEqual(['paragraph', 'table'])
})
