import { expect, test } from 'vitest'
import { languageNames } from '../../../scripts/language-names.js'
import { CLUES } from '../../../src/formats/syntax/naming/clues.js'
import names from '../../../src/formats/syntax/naming/names.json' with { type: 'json' }
import { listLanguages } from '../../../src/formats/syntax/catalog.js'
import {
  EXTENSIONS,
  FILE_NAMES,
  INTERPRETERS,
  PLAIN,
  SHARED_EXTENSIONS,
} from '../../../src/formats/syntax/naming/file-types.js'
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

const languageOf = (filename: string, text: string) => resolveLanguage({ filename }, (length) => text.slice(0, length))

const LICENCE = `/*\n${' * No class of user; namespace std::vector @end\n'.repeat(100)} */\n`

test.each([
  ['a.h', 'c', `${LICENCE}#include <stdio.h>\nint class_of(struct thing *it);`],
  ['a.h', 'c', '#ifdef __cplusplus\nextern "C" {\nclass Handle;\n#endif\nNSSArena *make(void);'],
  ['a.h', 'cpp', `${LICENCE}class Shape {\n public:\n  virtual ~Shape();\n};`],
  ['a.h', 'cpp', '// -*- C++ -*-\nint f();'],
  ['a.h', 'objective-c', '#import <UIKit/UIKit.h>\r\n@interface Shape : NSObject\r\n@end'],
  ['a.hh', 'cpp', 'struct A {};'],
  ['a.hh', 'hack', '<?hh // strict\nclass A {}'],
  ['a.m', 'objective-c', '@implementation Shape\n- (int)sides {\n  return n\n    % 2;\n}\n@end'],
  ['a.m', 'matlab', 'function y = twice(x)\n  y = 2 .* x;\nend'],
  ['a.m', 'wolfram', '(* squares *)\nf[x_] := x^2'],
  ['a.v', 'v', 'module main\n\nfn main() {\n  println(1)\n}'],
  ['a.v', 'verilog', 'module inverter(a, y);\n  assign y = ~a;\nendmodule'],
  ['a.v', 'coq', 'Lemma same : 1 = 1.\nProof. reflexivity. Qed.'],
  ['a.pl', 'perl', 'print "hello\\n";'],
  ['a.pm', 'perl', 'package A;\n1;\n\n=pod\n\nuse v6\nmulti method\nunit class B;\n\n=cut'],
  ['a.pl', 'prolog', 'parent(ann, bob).\nchild(X, Y) :- parent(Y, X).'],
  ['a.pm', 'raku', 'unit class Point;\nhas $.x is rw;'],
  ['a.cls', 'latex', '\\ProvidesClass{thesis}'],
  ['a.cls', 'apex', 'public with sharing class Lead {\n}'],
  ['a.pp', 'puppet', "class web {\n  package { 'nginx':\n    ensure => present,\n  }\n}"],
  ['a.pp', 'pascal', 'program Hello;\nbegin\nend.'],
  ['a.d', 'd', 'import std.stdio;\nvoid main() {}'],
  ['a.d', 'make', 'build/a.o: a.c a.h'],
  ['a.fs', 'fsharp', 'let twice x = 2 * x'],
  ['a.fs', 'glsl', '#version 330\nout vec4 colour;'],
  ['a.gs', 'javascript', 'function onOpen() {\n}'],
  ['a.inc', 'php', '<?php\necho 1;'],
  ['a.conf', 'ini', '[server]\nport = 80'],
  ['a.conf', 'nginx', 'server {\n  listen 80;\n}'],
  ['a.conf', 'apache', '<VirtualHost *:80>\n  ServerName a\n</VirtualHost>'],
  ['de.ts', 'xml', '<?xml version="1.0"?>\n<TS/>'],
  ['a.blade.php', 'blade', ''],
  ['config.h.in', 'c', ''],
  ['uv.lock', 'toml', ''],
  ['feed', 'xml', '<?xml version="1.0"?>\n<rss/>'],
  ['index', 'html', '\n<!DOCTYPE html>\n<title>a</title>'],
  ['reply.out', 'json', '{\n  "a": 1\n}'],
  ['changes-1', 'diff', 'diff --git a/x b/x\n'],
  ['rules', 'python', '# vim: set ft=python:\n'],
])('%s is %s by its content (%#)', async (filename, id, text) => {
  expect(await languageOf(filename, text)).toBe(id)
})

test.each([
  'Dear all,\n\nThe class of 2020 will import tea from India; let us select one.\n',
  '[2024-01-01 12:00:00] INFO started\n[2024-01-01 12:00:01] WARN mode: python\n',
  '{"level":30,"msg":"started"}\n{"level":30,"msg":"stopped"}\n',
  '<alice> hello\n<bob> hi\n',
  '--- Notes ---\ntitle: tea\n',
])('prose and logs stay plain: %j', async (text) => {
  for (const name of ['', 'stdout', 'notes.1x', 'test.py.out']) expect(await languageOf(name, text)).toBeUndefined()
})

test('a name that means plain text outranks how the text opens', async () => {
  for (const name of ['a.txt', 'README']) expect(await languageOf(name, '<?xml version="1.0"?>')).toBeUndefined()
})

test('a clear name is settled without the text', async () => {
  const head = () => expect.unreachable()
  expect(await resolveLanguage({ filename: 'a.js' }, head)).toBe('javascript')
})

test('the tables name only languages that exist, and every rival has clues', async () => {
  const ids = [PLAIN, ...(await listLanguages()).map(({ id }) => id)]
  const rivals = [...SHARED_EXTENSIONS.values()].flatMap((list) => list.split(' '))
  const named = [EXTENSIONS, FILE_NAMES, INTERPRETERS].flatMap((table) => [...table.values()])
  expect([...named, ...rivals, ...Object.keys(CLUES)].filter((id) => !ids.includes(id))).toEqual([])
  expect(rivals.filter((id) => !CLUES[id] && id !== 'xml')).toEqual([])
})

test('the generated names are those of the installed Linguist and Shiki', () => {
  expect(names).toEqual(languageNames())
})
