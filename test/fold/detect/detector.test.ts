import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { splitLines, withoutLineEnd } from '../../../src/text/lines.js'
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
    ['markdown', '# a¶````¶# b¶```¶````¶c', '0-5:region 1-4'],
    ['markdown', '---¶a: b¶---¶c¶===¶d¶¶---¶- e¶---', '0-2 3-9:region'],
  ])
})

const LANGUAGES = 'c csharp rust javascript css php xml html markdown python yaml lua plain'.split(' ')

describe.each(LANGUAGES)('any %s', (language) => {
  const pieces = [
    ...'{ } ( ) [ ] " \' ` ${ / \\ /* */ // # <a> </a> <b </b> > <script> </script> <!-- --> ``` """ --- - = a 😀'.split(
      ' ',
    ),
    ...['\n// #region\n', '\n// #endregion\n', '\n#region', '\n#endregion', '\nimport ', '\n# ', '\n## ', '\n  ', ' '],
    ...['\n', '\n', '\n', '\n', '\n', '\r\n', '\r', '\t'],
  ]
  const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 80, size: 'max' }).map((parts) => parts.join(''))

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
      { seed: 4, numRuns: 1000 },
    )
  })
})

test.each([
  ['javascript', '{\n'],
  ['javascript', '`${\n'],
  ['xml', '<a>\n'],
])('%s nests %j to any depth', (language, line) => {
  expect(detect(language, line.repeat(90_000))).toHaveLength(89_999)
})
