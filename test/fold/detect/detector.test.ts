import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { splitLines, withoutLineEnd } from '../../../src/text/lines.js'
import { joined, runs } from '../../support/property.js'
import { piecesOf, SAMPLES } from '../samples.js'
import { detect } from './detect.js'

/** Lines are written with `¶` between them, and folds as `first-last`, with the kind unless it is code. */
function foldsOf(language: string | undefined, text: string, lineEnd = '\n'): string {
  return detect(language, text.replaceAll('¶', lineEnd))
    .map(({ startLine, endLine, kind }) => `${startLine}-${endLine}${kind === 'code' ? '' : `:${kind}`}`)
    .join(' ')
}

function cases(table: [language: string | undefined, text: string, folds: string][]): void {
  test.each(table)('%s: %s', (language, text, folds) => {
    for (const lineEnd of ['\n', '\r\n', '\r']) expect(foldsOf(language, text, lineEnd)).toBe(folds)
  })
}

describe('brackets', () => {
  cases([
    ['c', 'if (a) {¶b¶} else {¶c¶}', '0-1 2-4'],
    ['c', 'f(¶a¶) {¶b¶}', '0-1 2-4'],
    ['json', '{¶"a": [¶"]",¶1¶]¶}', '0-5 1-4'],
    ['javascript', 'f({¶a¶},¶b)', '0-2'],
  ])
})

describe('brackets in literals', () => {
  cases([
    ['javascript', '{¶"}" + \'}\' // }¶/* } */¶}', '0-3'],
    ['javascript', '{¶`${a(`}`)} }`¶}', '0-2'],
    ['javascript', 'x = `¶${f(() => {¶a¶})}¶`', '0-4 1-3'],
    ['javascript', '{¶a = /[/}]/; return /}/¶}', '0-2'],
    ['javascript', 'a = b / c + {¶d: e / f¶}', '0-2'],
    ['javascript', 'a++ / f({ // b¶c¶})', '0-2'],
    ['tsx', "<p>Don't {f({ a: 'b',¶c¶})}</p>", '0-2'],
    ['tsx', '<a b={c} />{f({ // d¶e¶})}', '0-2'],
    ['cpp', '{¶R"x( )" } )x"; \'}\'; 1\'000¶}', '0-2'],
    ['rust', "fn f<'a>(x: &'a str) { g('}');¶r#\"\"}\"#¶/* /* */ } */¶}", '0-3'],
    ['csharp', '{¶@"a\\" + "}" + @"b""\\" + "}"¶}', '0-2'],
    ['go', '{¶`\\` + "}"¶}', '0-2'],
    ['java', '{¶s = """¶}¶""";¶}', '0-4 1-3'],
    ['css', 'a { b: url(//c/*.png);¶d: e¶}¶f {¶}', '0-2 3-4'],
    ['php', '{¶<<<EOT¶}¶EOT;¶}', '0-4 1-3'],
  ])
})

describe('heredocs', () => {
  cases([
    ['ruby', 'def a¶  s = <<TXT¶flush¶TXT¶  s¶end', '0-4 1-3'],
    ['ruby', "def a¶  f(<<~A, <<-'B c')¶# d¶# e¶  A¶A¶  B c¶  g¶end", '0-7 1-6'],
    ['ruby', 'class <<self¶  a <<= b; c<<D¶end¶e¶  f', '0-1 3-4'],
    ['perl', 'sub a {¶print <<END;¶}¶ END¶END¶1 <<2¶}', '0-6 1-4'],
    ['perl', '{¶warn <<"  END";¶END }¶  END¶}', '0-4 1-3'],
    ['terraform', 'a {¶x = <<-EOT¶rm /tmp/*¶  EOT¶}¶b {¶}', '0-4 1-3 5-6'],
    ['shellscript', 'f() {¶  cat <<-\\END | g¶# a¶# b¶\tEND¶  h <<< i $((j << k))¶}¶l', '0-5 1-4'],
    ['shellscript', 'a=$(cat <<END¶"¶END)¶b¶  c', '0-2 3-4'],
    ['docker', 'RUN <<END¶# a¶# b¶END¶RUN c', '0-3'],
    ['php', "{¶f(<<<'A'¶A1 }¶  A);¶}", '0-4 1-3'],
    ['powershell', "{¶@'¶} it's¶'@¶}", '0-4 1-3'],
  ])
})

// The grammars misread most of these, so they cannot be the oracle.
describe('other literals', () => {
  cases([
    ['perl', '{¶s{a}¶ {(}s || s,(,,; $] < $#a; /[{]/s && $)¶}', '0-3'],
    ['perl', '{¶$h{s} = { y => $a / 2, q => -s $b // 1 }¶}¶__END__¶{¶¶=head1 a¶¶=cut', '0-2 6-8:comment'],
    ['ruby', "a¶  b = c ? d / 2 : e % (f); g.split /'/¶h¶  ?' + $'¶i¶__END__¶'", '0-1 2-3 5-6'],
    ['shellscript', 'a¶  "$(b "\'")" "${c:-"\'"}" ${#d} \\" $\'\\\'\'¶e', '0-1'],
    ['coffee', 'a¶  /["]/.test b¶c', '0-1'],
    ['awk', '{¶$1 ~ /["{]/¶}', '0-2'],
    ['cmake', 'a([=[¶# ]]¶# b¶]=])¶c', '0-3'],
    ['haskell', "f x' = '\"' --> {-¶-}¶g", '0-1'],
    ['sql', "a¶  'C:\\', 'it\\'s'¶b $$¶  it's c¶$$;¶d¶  e", '0-1 2-3 5-6'],
    ['php', "<p>it's¶<?php if (a) { // b ?>¶isn't }¶<?php } ?>", '1-3'],
    ['javascript', 'f(¶.../[(]/.exec(a)¶/ 2, b! / [¶c / 2])', '0-3 2-3'],
    ['c', '{¶// a \\¶}¶"b\\¶}"¶}', '0-5'],
  ])
})

describe('JSX', () => {
  cases([
    ['jsx', 'f = () => {¶return <p>src/*.js</p>¶}¶g = {¶}', '0-2 3-4'],
    ['jsx', 'a = (¶<ul>¶<li>¶:(¶</li>¶<B¶c="{"¶/>¶</ul>¶)', '0-9 1-8 2-4 5-7'],
    ['javascript', 'a && <>¶{b.map((c) => (¶<D<E> f={c} />¶))}¶</>', '0-4 1-3'],
    ['tsx', 'f = <T,>(a) => {¶}¶g = <T extends U>(a) => {¶}¶type H = <T>(a: T) => {¶}', '0-1 2-3 4-5'],
    ['typescript', 'a = <B>c¶d = {¶}', '1-2'],
    ['jsx', 'f = () => {¶return <p>¶}¶g = {¶}', '0-2 1-2 3-4'],
  ])
})

describe('templates', () => {
  cases([
    ['svelte', '<Link href="/a">¶a¶</Link>¶<link>¶b', '0-2'],
    ['vue', '<Input>¶{{ a <b }}¶</Input>¶c', '0-2'],
    ['svelte', '<a on:click={() => b > c} d="{e ? "<f>" : 1}">¶{g <h}¶</a>¶i', '0-2'],
    ['svelte', '{#if a}¶b¶{:else}¶{#each c as d}¶e¶{/each}¶{/if}¶f', '0-1 2-6 3-5'],
    ['handlebars', '{{#if a}}¶{{!-- }} <b>¶--}}¶{{else}}¶c¶{{/if}}¶d', '0-2 1-2:comment 3-5'],
    ['erb', '<a b="<%= c "d" %>">¶<% e <f %>¶</a>¶g', '0-2'],
    ['astro', '---¶a = <B>{¶}¶---¶<Link>¶{c.map((d) => <e>¶</e>)}¶</Link>', '0-3 1-2 4-7 5-6'],
    ['html', '<script>¶/* a¶</script>¶<p>¶</p>', '0-2 1-2:comment 3-4'],
  ])
})

describe('Python', () => {
  cases([
    ['python', 'def f(¶    a,¶):¶    x = 1¶    return x', '0-4'],
    ['python', 'class A:¶  def f(a=[¶1,¶  ]) -> B[¶C]:¶    b¶c', '0-5 1-5 3-4'],
    ['python', 'def f():¶  a = \\¶1¶  b = (¶# c¶2)¶d', '0-5 1-2 3-5'],
    ['python', 'def f():¶  a(¶def g():¶  b¶c', '0-1 2-3'],
    ['ruby', 'def f(¶  a¶)¶  b¶end', '0-3'],
  ])
})

describe('configuration', () => {
  cases([
    ['yaml', 'a: |¶  # one¶  # two¶  text¶b: 1', '0-3'],
    ['yaml', '- a: !b >-¶    c¶      d¶  # e¶  # f¶  g: 1', '0-5 3-4:comment'],
    ['yaml', '- |2¶    a¶  # b¶  # c¶- d', '0-3'],
    ['yaml', "a: b¶  'tis¶c:¶  d: 'e''¶    # f¶    # g'¶h: |¶i: 1", '0-1 2-5 3-5'],
    ['toml', '[a]¶x = 1¶¶# b¶[[c.d]]¶y = [¶[1],¶]¶z = """¶[e]¶"""¶[f]', '0-1:region 4-10:region 5-7 8-10'],
    ['ini', "[a]¶b = it's¶; c¶; d¶[e]¶f = (", '0-1:region 2-3:comment 4-5:region'],
  ])
})

describe('unbalanced source', () => {
  cases([
    ['c', '{¶a¶b¶¶', '0-2'],
    ['c', '}¶{¶)¶}', '1-3'],
    ['c', '{¶f(a,¶b¶}¶c', '0-3'],
    ['c', '{¶"a¶}¶b', '0-2'],
    ['c', '/* a¶{¶b¶', '0-2:comment'],
    ['xml', '<a>¶</c>¶<b>¶x¶</a>¶y', '0-4 2-3'],
  ])
})

describe('comments, imports and regions', () => {
  cases([
    ['c', '/*¶a¶*/¶// b¶// c¶¶// d¶e // f¶// g', '0-2:comment 3-4:comment'],
    ['c', '#include <a>¶¶#include <b>¶int c;', '0-2:imports'],
    ['typescript', "import a from 'a'¶import {¶b¶} from 'b'¶import('c')", '0-3:imports 1-3'],
    ['go', 'import (¶"a"¶)', '0-2:imports'],
    ['python', 'import a¶from b import (¶  c¶)¶d', '0-3:imports 1-3'],
    ['javascript', '// #region a¶// b¶// c¶// #endregion', '0-3:region 1-2:comment'],
    ['csharp', '#region a¶b¶#endregion¶#endregion¶#region c¶d', '0-2:region'],
    ['c', '{¶#pragma region¶a¶}¶b¶#pragma endregion', '0-3 1-3:region'],
    ['c', '#pragma region¶a¶{¶#pragma endregion¶}', '0-1:region 2-4'],
    ['html', '<!-- #region -->¶a¶<!-- #endregion -->', '0-2:region'],
  ])
})

describe('tags', () => {
  cases([
    ['xml', '<a b=">">¶<c/>¶<!--¶</a>¶-->¶<![CDATA[</a>]]>¶</a>', '0-6 2-4:comment'],
    ['html', '<UL>¶<li>a¶<br>b¶<li>c¶</ul>', '0-4 1-2'],
    ['html', '<script>¶if (a <b) {¶"</p>"¶}¶</script>', '0-4 1-3'],
  ])
})

describe('indentation', () => {
  cases([
    [undefined, 'a¶  b¶¶\tc¶¶ ¶d', '0-3 1-3'],
    ['python', 'def f():¶# a¶    b¶¶# c¶d', '0-2'],
    ['python', 'def f():¶    """¶a¶"""¶    b¶c', '0-4 1-3'],
    ['yaml', 'a:¶- b: 1¶  c: 2¶- d¶e: 3', '0-3 1-2'],
  ])
})

describe('Markdown', () => {
  cases([
    ['markdown', '# a¶b¶## c¶d¶¶# e¶f¶', '0-3:region 2-3:region 5-6:region'],
    ['markdown', '# a¶```¶    ```¶# b¶```¶¶    ```¶# c¶d', '0-6:region 1-4 7-8:region'],
    ['markdown', '+++¶# a¶+++¶<pre>¶# b¶</pre>¶- c¶¶    ```¶    ```', '0-2 3-5 8-9'],
    ['markdown', '<!-- #region -->¶<!--¶# a¶-->¶<!-- #endregion -->', '0-4:region 1-3:comment'],
    ['markdown', '# a¶````¶# b¶```¶````¶c', '0-5:region 1-4'],
    ['markdown', '---¶a: b¶---¶c¶===¶d¶¶---¶- e¶---', '0-2 3-9:region'],
  ])
})

describe.each(SAMPLES)('any %s', (language, sample) => {
  const texts = joined(piecesOf(sample), 60)

  test('gives a proper tree', () => {
    fc.assert(
      fc.property(texts, (text) => {
        let offset = 0
        const lines = splitLines(text).map((line) => {
          const start = offset
          offset += line.length
          return { start, end: start + withoutLineEnd(line).length }
        })
        const isOn = (at: number, line: number) => at >= lines[line].start && at <= lines[line].end
        const folds = detect(language, text)
        return folds.every(
          (fold, index) =>
            fold.startLine < fold.endLine &&
            isOn(fold.start, fold.startLine) &&
            isOn(fold.end, fold.endLine) &&
            folds
              .slice(0, index)
              .every(
                ({ startLine, endLine }) =>
                  startLine < fold.startLine && (endLine <= fold.startLine || endLine >= fold.endLine),
              ),
        )
      }),
      runs(60),
    )
  })
})

test.each([
  ['javascript', '{\n'],
  ['javascript', '`${\n'],
  ['xml', '<a>\n'],
])('%s nests %j to any depth', (language, line) => {
  expect(detect(language, line.repeat(30_000))).toHaveLength(29_999)
})

test('brackets that do not pair on their line are limited', () => {
  expect(detect('c', '()'.repeat(4_000_001))).toEqual([])
  expect(() => detect('c', ')'.repeat(4_000_001))).toThrow('the limit is 4000000 brackets')
})
