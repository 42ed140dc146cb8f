// For each language that has rules of its own, a short program whose strings and comments hold what looks like structure.

const C = String.raw`#include <a.h>
#include <b.h>
/* {
 */
int f(int a) {
  // } isn't
  g("}\"{", '{', '\'', "/*");
  return a / 2; /* ( */
}`

const JAVA = String.raw`import a.B;
/** {
 */
class A {
  // } isn't
  String s = "}\"/*" + '{';
}`
const TEXT_BLOCK = `
class B {
  String t = """
} " // (
  """;
}`

const SCRIPT =
  String.raw`import a from 'a'
/* {
*/
function f(a) {
  // } isn't
  const b = /[/}(]\//.test("{\"") ? a / 2 : '/*'
  return b
}
` + 'const c = `{\n) ${f({ d: `}` })} (\n`'

const JSX = `${SCRIPT}
const e = (
  <ul title="a
  (b" onClick={() => { f('}') }}>
    <li>src/*.js isn't :) http://a.b</li>
    {a < 2 && <>
      "[
    </>}
  </ul>
)`

const CSS = String.raw`/* {
*/
a[b="c"] {
  content: "}\"";
  background: url(//a/b.png);
}`

const JSON_TEXT = String.raw`{
  "a": ["]\"", "\\", "/*"]
}`

const XML = `<a b="
>">
  <!-- <c>
  </a> -->
  <d/>
</a>`

const HTML = `<div title="
>">
  <!-- <p>
  </div> -->
  <br>
</div>
<script>
/* </div>
*/
if (a <b) { f("}") }
</script>
<style>
/* {
*/
a { content: "}" }
</style>`

const PYTHON = String.raw`import a
def f(
    a=")",  # isn't (
):
    """
# b ( '
"""
    return r'\'[' + '''
]'''`

const RUBY = String.raw`def f(a)
  # isn't
  b = <<~TWO
# c '
" d
  TWO
  e = "#{a["k"]}
# f"
  g = %w[h [i]
# j]
  k = a.match(/['"]/) ? 4 / 2 : 1
end`

const LISP = String.raw`; isn't "
(f "a \"
; b"
  c)`

const SQL = `-- isn't
select 'a''
-- b', "c'"
/* '
*/
from d;`

const LUA = `-- isn't [[
local a = [==[
-- b ]]
]==]
--[[ "
c ]]
local d = "--[["
return d`

const ML = `import A
{- a {- b -}
c -}
-- isn't {-
f x = "{-"
g = 'a'`

const PHP = String.raw`<?php
function f($a) {
  # } isn't
  $b = 'c {
// d';
  $e = <<<END
  } ENDING '
  END;
  return "{$a["k"]} (";
}`

const BY_IDS: Record<string, string> = {
  'c objective-c objective-cpp': C,
  cpp: `${C}\nauto s = R"x(\n)" }\n)x";`,
  'glsl hlsl gdshader': "/* {\n*/\nvoid f() {\n  // } isn't\n}",
  wgsl: '/* { /* } */\n( */\nfn f() {\n  // }\n}',
  zig: 'fn f() void {\n  // } isn\'t\n  const a = "/*{";\n  const b =\n    \\\\ } "\n  ;\n}',
  'java groovy': JAVA + TEXT_BLOCK,
  apex: "/* {\n*/\npublic class A {\n  // } isn't\n  String s = '}\\'/*';\n}",
  'solidity haxe': JAVA,
  vala: `/* {\n*/${TEXT_BLOCK}`,
  proto: '/* {\n*/\nmessage A {\n  // } isn\'t\n  option a = "}";\n}',
  prisma: 'model A {\n  // } isn\'t\n  a String @default("b")\n}',
  dart: "/* {\n*/\nvoid f() {\n  // } isn't\n  g(r'\\', '${h('}')} (', '''\n]''');\n}",
  d: '/+ { /+ +/\n( +/\nvoid f() {\n  g(`\\`, r"\\", "{\n", \'}\');\n}',
  kotlin: '/* {\n*/\nfun f() {\n  // } isn\'t\n  g("${h("}")} (", \'{\', """\\\n]""")\n}',
  scala: '/* { /* */\n*/\nobject A {\n  // } isn\'t\n  g(s"${h("}")} (", \'{\', """\\\n]""")\n}',
  swift: '/* { /* */\n*/\nfunc f() {\n  // } isn\'t\n  g("\\(h("}")) (", #"\\"{"#, """\n  ] "\n  """)\n}',
  csharp:
    '/* {\n*/\nclass A {\n  // } isn\'t\n  string a = @"\\"" {\n// b" + $"{F("}")} {{" + \'{\' + """\n  " }\n  """;\n}',
  'go odin': '/* {\n*/\nvar a = f(\n  // } isn\'t\n  `\\\n}`, "\\"{", \'(\',\n)',
  rust: '/* { /* */\n*/\nfn f<\'a>(a: &\'a str) {\n  // } isn\'t\n  g(r#"\\"{\n"#, "(\n", \'}\');\n}',
  css: CSS,
  postcss: CSS.replace('}\\"', '}').replace('//', ''),
  'scss less': `// isn't {\n${CSS}`,
  php: PHP,
  hack: PHP.replace('# }', '// }').replace('  END;', 'END;').replace('["k"]', ''),
  'javascript jsx tsx': JSX,
  'typescript angular-ts ts-tags': `${SCRIPT}\nconst g = <T>(h as T)\nconst i = "{"`,
  'actionscript-3': '/* {\n*/\nfunction f():void {\n  // } isn\'t\n  g("}\\"");\n}',
  qml: '/* {\n*/\nItem {\n  // } isn\'t\n  text: "}"\n}',
  'xml xsl': XML,
  'html html-derivative angular-html svelte astro handlebars erb': HTML,
  vue: '<template>\n  <!-- <p>\n  </template> -->\n</template>\n<script>\n/* {\n*/\nf("}")\n</script>',
  'vue-html': '<div>\n  <!-- <p>\n  </div> -->\n</div>',
  'markdown mdx mdc': '---\na: b\n---\n# c\n\n```\n# d\n```\n\ne\n---\n- f\n\n# g\nh',
  'json jsonl': JSON_TEXT,
  'jsonc json5': `/* {\n*/\n// [ isn't\n${JSON_TEXT}`,
  jsonnet: '{\n  # } isn\'t\n  a: |||\n    } "\n  |||,\n  b: "]",\n}',
  'hcl terraform': 'a {\n  # } isn\'t\n  b = <<-END\n    rm /tmp/* }\n  END\n  c = "${f("}")} ("\n}',
  graphql: 'type A {\n  # } isn\'t\n  b(c: String = ")"): D\n}',
  nginx: 'server {\n  # } isn\'t\n  return 200 "}";\n}',
  toml: '# isn\'t [\n[a]\nb = """\n[c] \\"""\n"""\nd = [\n  \'\\\', "]",\n]\n[e]\nf = 1',
  'ini desktop systemd': "# isn't\n[A]\nB=c\n\n[D]\nE=f",
  yaml: "# isn't\na: |\n  # b\n  # c\n  'd\ne:\n- f: \"g\n    # h\"\n  i: it's\n# j\nk: 1",
  nix: "# isn't\n{\n  a = ''\n# b ''' ''${ \"\n  '';\n  c = \"${f \"#\"}\n# d\";\n}",
  cmake: '# isn\'t "\nset(A "b\n# c")\nset(F g)',
  'python mojo vyper': PYTHON,
  gdscript: 'func f():\n\t# isn\'t\n\tvar a = """\n# b\n"""\n\treturn a',
  perl: String.raw`sub f {
  # } isn't
  my $a = $#{$b} / 2;
  print <<"END", 'c {';
} '
END
  $a =~ s/[{']/(/g;
  return qw{ { a }
  ( }, m#"#;
}

=pod

} isn't

=cut

f();`,
  r: "f <- function(a) {\n  # } isn't\n  b <- \"c {\n# d\"\n  e <- '('\n}",
  powershell: '<# {\n#>\nfunction F {\n  # } isn\'t\n  $a = "\\" + "`"{"\n  $b = @"\n} " \'\n"@\n}',
  awk: '{\n  # } isn\'t\n  if ($1 ~ /a\\//) print "}"\n}',
  ruby: `${RUBY}\n=begin\n'\n=end\nl = ?"\nm = 1`,
  crystal: 'def f(a)\n  # isn\'t\n  b = <<-END\n# c "\n  END\n  d = \'"\'\n  e = "#{a["k"]}\n# f"\nend',
  elixir: 'def f(a) do\n  # isn\'t\n  b = """\n# c "\n  """\n  d = ~r/["]/\n  e = ?"\n  g\nend',
  julia: '#= a #= b =#\n" =#\nfunction f(a)\n  # isn\'t\n  b = a\' * \'"\'\n  c = """\n# d "\n"""\nend',
  nim: '#[ a #[ b ]#\n" ]#\nproc f() =\n  # isn\'t\n  let a = r"\\"\n  let b = """\n# c\n"""\n  a',
  coffee: '###\n"\n###\nf = (a) ->\n  # isn\'t\n  b = "#{a}\'"\n  c = """\n# d\n"""\n  c',
  shellscript: String.raw`f() {
  # isn't
  cat <<'END'
# a "
END
  echo $#
  echo "$(g a)
# b"
  echo 'c\'
  h
}`,
  fish: 'function f\n  # isn\'t\n  echo \\" "a\n# b"\nend',
  make: "# isn't\na: b\n\techo c#d\n# e",
  docker: '# isn\'t\nFROM a\nRUN echo "<<B" \\\n  c\n# d',
  'lua luau': LUA,
  'sql plsql': SQL,
  'haskell elm purescript': ML,
  clojure: `${LISP}\n(g \\")\n(h)`,
  'emacs-lisp': `${LISP}\n(g ?\\")\n(h)`,
  'common-lisp scheme racket': `${LISP}\n#| "\n|#\n(g #\\")\n(h)`,
}

export const SAMPLES = Object.entries(BY_IDS).flatMap(([ids, text]) =>
  ids.split(' ').map((language): [language: string, text: string] => [language, text]),
)

/** Bits of a sample, and of structure in general, from which to make texts and edits. */
export const piecesOf = (sample: string): string[] => [
  ...new Set([...sample.split(/(?=\n)/), ...sample.split(/\s+/), ...sample.replace(/[\w\s]/g, '')]),
  ...'{ } ( ) [ ] " \' ` ${ / \\ /* */ // # <a> </a> <b <li> > <script> </script> <!-- --> --- - = a 😀'.split(' '),
  ...['\n// #region\n', '\n// #endregion\n', '\n#region', '\n#endregion', '\nimport ', '\n# ', '\n)', '\n  ', '\n  a'],
  ...[' ', '\t', '\r', '\r\n', ...Array<string>(10).fill('\n'), ...Array<string>(10).fill('\na')],
]
