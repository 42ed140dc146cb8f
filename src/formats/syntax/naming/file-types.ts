// What a file's name says of its language. All names are in lower case.
import listed from './names.json' with { type: 'json' }

/** Stands for plain text in these tables. */
export const PLAIN = 'text'

function byMember(groups: Record<string, string>, separator = ' '): ReadonlyMap<string, string> {
  const table = new Map<string, string>()
  for (const id in groups) for (const member of groups[id].split(separator)) table.set(member, id)
  return table
}

/** Ids by id and by alias. */
export const IDS = byMember(listed.aliases, '|')

/** GitHub Linguist's lists, which are asked after the tables below. */
export const LINGUIST = {
  fileNames: byMember(listed.filenames, '|'),
  extensions: byMember(listed.extensions, '|'),
  interpreters: byMember(listed.interpreters, '|'),
}

export const FILE_NAMES = byMember({
  [PLAIN]: 'readme license licence copying notice authors changelog changes news todo install .gitignore .dockerignore',
  cmake: 'cmakelists.txt',
  codeowners: 'codeowners',
  docker: 'dockerfile containerfile',
  dotenv: '.env',
  'git-commit': 'commit_editmsg',
  groovy: 'jenkinsfile',
  ini: '.editorconfig .gitconfig .npmrc',
  json: '.babelrc .prettierrc composer.lock',
  jsonc: '.eslintrc tsconfig.json jsconfig.json',
  just: 'justfile',
  make: 'makefile gnumakefile',
  nginx: 'nginx.conf',
  ruby: 'gemfile rakefile vagrantfile podfile',
  shellscript: '.bashrc .bash_profile .profile .zshrc',
  toml: 'cargo.lock pipfile poetry.lock',
})

/** Extensions that are no language's id or alias, or that several languages claim. */
export const EXTENSIONS = byMember({
  [PLAIN]: 'txt text plain',
  asm: 's',
  bibtex: 'bib',
  c: 'h',
  clojure: 'cljs cljc edn',
  cpp: 'cc cxx hh hpp hxx h++ ino cu',
  diff: 'patch',
  dotenv: 'env',
  elixir: 'ex exs',
  'emacs-lisp': 'el',
  groovy: 'gradle',
  html: 'htm xhtml',
  ini: 'cfg conf',
  json: 'geojson ipynb map webmanifest har',
  jsonl: 'ndjson',
  latex: 'tex sty cls',
  make: 'mk mak',
  'objective-c': 'm',
  'objective-cpp': 'mm',
  ocaml: 'ml mli',
  perl: 'pl pm t',
  powershell: 'psm1 psd1',
  python: 'pyi pyw bzl',
  scheme: 'scm',
  shellscript: 'ksh',
  'system-verilog': 'sv svh',
  xml: 'svg xsd plist csproj rss atom pom wsdl xaml',
})

/** Extensions that are added to a whole name, as in `config.h.in`. */
export const ADDED_EXTENSIONS: ReadonlySet<string> = new Set(
  'bak backup in dist example sample template orig old new default'.split(' '),
)

/** Extensions that the content settles, with the languages that may displace the usual one. */
export const SHARED_EXTENSIONS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    h: 'objective-c cpp',
    hh: 'hack',
    m: 'matlab wolfram',
    v: 'verilog coq',
    pl: 'prolog raku',
    pm: 'raku',
    t: 'raku',
    pro: 'prolog',
    plt: 'prolog',
    cls: 'apex vb',
    trigger: 'shellscript',
    pp: 'pascal',
    inc: 'php html cpp pascal sql',
    d: 'make',
    fs: 'glsl',
    gs: 'javascript glsl',
    shader: 'glsl',
    frag: 'javascript',
    es: 'javascript',
    cake: 'coffee',
    spec: 'ruby',
    conf: 'nginx apache xml',
    cfg: 'xml',
    vhost: 'nginx',
  }),
)

/** Extensions of a programming language that some tool also gives to its XML, as Qt does with `.ts`. */
export const XML_EXTENSIONS: ReadonlySet<string> = new Set(
  'ts tsx rs mm sch typ mojo csl workflow pluginspec'.split(' '),
)

/** Programs on a `#!` line, without their version, that are no language's id or alias. */
export const INTERPRETERS = byMember({
  javascript: 'node nodejs bun qjs',
  typescript: 'deno ts-node tsx',
  python: 'pypy uv',
  shellscript: 'ash dash ksh',
  awk: 'gawk mawk',
  lua: 'luajit',
  r: 'rscript',
  tcl: 'tclsh wish',
})
