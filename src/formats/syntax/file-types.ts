/** Stands for plain text in these tables. */
export const PLAIN = 'text'

const byMember = (groups: Record<string, string>): Map<string, string> =>
  new Map(Object.entries(groups).flatMap(([id, members]) => members.split(' ').map((member) => [member, id])))

/** Whole file names, in lower case. */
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
  [PLAIN]: 'txt text plain out dat bak tmp lock',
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
