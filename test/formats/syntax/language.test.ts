import { expect, test } from 'vitest'
import { listLanguages } from '../../../src/formats/syntax/catalog.js'
import { EXTENSIONS, FILE_NAMES, INTERPRETERS, PLAIN } from '../../../src/formats/syntax/file-types.js'
import { resolveLanguage } from '../../../src/formats/syntax/language.js'

test.each([
  ['JS', 'javascript'],
  ['C++', 'cpp'],
  ['python', 'python'],
  ['PlainText', undefined],
])('language %s is %s, whatever the file name', async (language, id) => {
  expect(await resolveLanguage({ language, filename: 'a.go' }, () => '')).toBe(id)
})

test.each(['klingon', 'constructor', ''])('language %j is unknown', async (language) => {
  await expect(resolveLanguage({ language }, () => '')).rejects.toMatchObject({ code: 'unknown_language' })
})

test.each([
  ['A.JS', 'javascript'],
  ['stdio.h', 'c'],
  ['src/types.d.ts', 'typescript'],
  ['README.md', 'markdown'],
  ['C:\\work.d\\Makefile', 'make'],
  ['Dockerfile.dev', 'docker'],
  ['CMakeLists.txt', 'cmake'],
  ['app.gemspec', 'ruby'],
  ['notes.txt', undefined],
  ['notes.unheard', undefined],
  ['go', undefined],
])('file %s is %s', async (filename, id) => {
  expect(await resolveLanguage({ filename }, () => '')).toBe(id)
})

test.each([
  ['#!/bin/sh\r\necho', 'shellscript'],
  ['#!/usr/bin/env -S A=b python3.12 -u', 'python'],
  ['#! /usr/bin/env node\n', 'javascript'],
  ['#!/opt/unheard', undefined],
])('%j is %s, where the file name does not say', async (head, id) => {
  expect(await resolveLanguage({ filename: 'run' }, () => head)).toBe(id)
  expect(await resolveLanguage({ filename: 'run.go' }, () => head)).toBe('go')
  expect(await resolveLanguage({}, () => head)).toBeUndefined()
})

test('the tables name only languages that exist', async () => {
  const ids = [PLAIN, ...(await listLanguages()).map(({ id }) => id)]
  const named = [EXTENSIONS, FILE_NAMES, INTERPRETERS].flatMap((table) => [...table.values()])
  expect(named.filter((id) => !ids.includes(id))).toEqual([])
})
