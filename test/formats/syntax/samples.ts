/** Short sources that between them open and close many kinds of construct. None has an empty line, which Shiki skips. */
export const SAMPLES: Record<string, string[]> = {
  typescript: [
    "import { read } from './io.js' // naïve 😀 reader",
    '/** Counts',
    ' * @param {string} word */',
    'export async function count<T extends object>(word: string, limit = 0x1f): Promise<number> {',
    '\tconst found = (await read(`${word}',
    '  .txt`)).match(/[a-z]+\\d?/gi) ?? []',
    "  const größe = { 名前: '𠮷', n: found.length / 2 }",
    '  return found.filter((each) => each !== word).length',
    '}',
  ],
  python: [
    '@cache',
    'def area(r: float = 1e3) -> str:',
    '    """Größe',
    '    """',
    "    return f'{r ** 2:.1f}\\n'  # é",
  ],
  c: ['#include <stdio.h>', '#define TWICE(x) \\', '  ((x) * 2)', 'int main(void) { /* a', '*/ printf("%d\\n", 1u); }'],
  shellscript: ['for f in *.txt; do', '  cat <<END | grep -v "$f"', '${HOME} $(date)', 'END', 'done # é'],
  html: [
    '<!DOCTYPE html>',
    '<P class="a">x &amp; y</P>',
    '<style>a { color: #fff }</style>',
    '<script>',
    'f(1)',
    '</script>',
  ],
  yaml: ['a: &b', '  - "c"', '  - 1.5 # d', 'e: |', '  text', 'f: *b'],
  sql: ['SELECT count(*) FROM t', "where a like 'b%' -- c"],
  markdown: ['# Title', '[![a][b]][c] **bold** `code`', '> quote', '- [link](http://example.com)'],
}

const fenced = (language: string, line: string) => ['```' + language, line, '```', '*after*']

/** Texts in which the line numbered `line` is in the guest's language. */
export const EMBEDDING = [
  { host: 'shellsession', guest: 'shellscript', line: 0, lines: ['$ echo "$EDITOR" | wc -c', '4'] },
  { host: 'vue', guest: 'scss', line: 1, lines: ['<style lang="scss">', '.a { &:hover { color: $b; } }', '</style>'] },
  { host: 'vue', guest: 'pug', line: 1, lines: ['<template lang="pug">', 'p.a(title="b") c', '</template>'] },
  { host: 'svelte', guest: 'less', line: 1, lines: ['<style lang="less">', '@a: 1px; // b', '</style>'] },
  { host: 'astro', guest: 'sass', line: 1, lines: ['<style lang="sass">', '$a: 1px // b', '</style>'] },
  { host: 'markdown', guest: 'javascript', line: 1, lines: fenced('js', 'let a = 1') },
  { host: 'markdown', guest: 'lua', line: 1, lines: fenced('lua', 'local a = "b"') },
  { host: 'markdown', guest: 'vue', line: 1, lines: fenced('vue', '<script setup>let a = 1</script>') },
  { host: 'markdown', guest: 'html-derivative', line: 0, lines: ['Press <kbd class="a">b</kbd>.'] },
  { host: 'mdx', guest: 'python', line: 1, lines: fenced('python', 'def a(): return 1') },
  { host: 'asciidoc', guest: 'ruby', line: 2, lines: ['[source,ruby]', '----', 'def a; "b" end', '----'] },
  { host: 'latex', guest: 'python', line: 1, lines: ['\\begin{minted}{python}', 'def a(): return 1', '\\end{minted}'] },
]
