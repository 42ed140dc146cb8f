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
