import { findIndentedBlocks, findSections, findStatementBlocks, type BlockFinder } from '../blocks.js'
import type { Mode } from '../lexer.js'
import * as braces from './braces.js'
import * as data from './data.js'
import { JAVASCRIPT, TYPESCRIPT } from './javascript.js'
import { findMarkdownSections, MARKDOWN } from './markdown.js'
import * as markup from './markup.js'
import * as dashes from './dashes.js'
import * as scripts from './scripts.js'

export interface FoldRules {
  /** How the text's first line is read. */
  mode: Mode
  bracketsFold: boolean
  blocks: BlockFinder[]
}

const byPairs = (mode: Mode, ...blocks: BlockFinder[]): FoldRules => ({ mode, bracketsFold: true, blocks })
const byIndent = (mode: Mode, ...blocks: BlockFinder[]): FoldRules => ({
  mode,
  bracketsFold: false,
  blocks: [findIndentedBlocks, ...blocks],
})

const FAMILIES: Record<string, FoldRules> = {
  'c cpp objective-c objective-cpp glsl hlsl gdshader': byPairs(braces.C),
  wgsl: byPairs(braces.WGSL),
  zig: byPairs(braces.ZIG),
  'java apex solidity proto prisma': byPairs(braces.JAVA),
  vala: byPairs(braces.VALA),
  groovy: byPairs(braces.GROOVY),
  dart: byPairs(braces.DART),
  haxe: byPairs(braces.HAXE),
  d: byPairs(braces.D),
  kotlin: byPairs(braces.KOTLIN),
  scala: byPairs(braces.SCALA),
  swift: byPairs(braces.SWIFT),
  csharp: byPairs(braces.CSHARP),
  go: byPairs(braces.GO),
  odin: byPairs(braces.ODIN),
  rust: byPairs(braces.RUST),
  'css scss less postcss': byPairs(braces.CSS),
  'php hack': byPairs(braces.PHP),
  'javascript jsx tsx': byPairs(JAVASCRIPT),
  'typescript angular-ts ts-tags actionscript-3 qml': byPairs(TYPESCRIPT),
  'xml xsl': byPairs(markup.XML),
  'html html-derivative': byPairs(markup.HTML),
  'angular-html': byPairs(markup.ANGULAR),
  'vue vue-html': byPairs(markup.VUE),
  svelte: byPairs(markup.SVELTE),
  astro: byPairs(markup.ASTRO),
  handlebars: byPairs(markup.HANDLEBARS),
  erb: byPairs(markup.ERB),
  'markdown mdx mdc': byPairs(MARKDOWN, findMarkdownSections),
  'json jsonc json5 jsonl': byPairs(data.JSON_WITH_COMMENTS),
  jsonnet: byPairs(data.JSONNET),
  'hcl terraform': byPairs(data.HCL),
  graphql: byPairs(data.GRAPHQL),
  nginx: byPairs(data.NGINX),
  toml: byPairs(data.TOML, findSections),
  'ini desktop systemd': byIndent(data.INI, findSections),
  yaml: byIndent(data.YAML),
  nix: byIndent(data.NIX),
  cmake: byIndent(data.CMAKE),
  'python mojo vyper': byPairs(scripts.PYTHON, findStatementBlocks),
  gdscript: byIndent(scripts.GDSCRIPT),
  perl: byPairs(scripts.PERL),
  r: byPairs(scripts.R),
  powershell: byPairs(scripts.POWERSHELL),
  awk: byPairs(scripts.AWK),
  ruby: byIndent(scripts.RUBY),
  crystal: byIndent(scripts.CRYSTAL),
  elixir: byIndent(scripts.ELIXIR),
  julia: byIndent(scripts.JULIA),
  nim: byIndent(scripts.NIM),
  coffee: byIndent(scripts.COFFEE),
  shellscript: byIndent(scripts.SHELL),
  fish: byIndent(scripts.FISH),
  make: byIndent(scripts.MAKE),
  docker: byIndent(scripts.DOCKER),
  'lua luau': byIndent(dashes.LUA),
  'sql plsql': byIndent(dashes.SQL),
  haskell: byIndent(dashes.HASKELL),
  elm: byIndent(dashes.ELM),
  purescript: byIndent(dashes.PURESCRIPT),
  clojure: byIndent(dashes.CLOJURE),
  'emacs-lisp': byIndent(dashes.EMACS_LISP),
  'common-lisp scheme racket': byIndent(dashes.LISP),
}

/** By language id. */
export const FOLD_RULES: ReadonlyMap<string, FoldRules> = new Map(
  Object.entries(FAMILIES).flatMap(([ids, rules]) => ids.split(' ').map((id) => [id, rules] as const)),
)

const PLAIN = byIndent({ kind: 'text', read: (lexer) => void (lexer.at = lexer.text.length) })

/** Plain text, and any language without rules of its own, folds by indentation. */
export const foldRulesOf = (language: string | undefined): FoldRules => FOLD_RULES.get(language ?? '') ?? PLAIN
