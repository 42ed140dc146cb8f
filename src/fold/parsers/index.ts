import { CodeScanner } from './code.js'
import * as dialects from './dialects.js'
import { findIndentedBlocks, type IndentationRules } from './indentation.js'
import { findMarkdownSections } from './markdown.js'
import { MarkupScanner } from './markup.js'
import { RegionSet, type FoldRegion } from './regions.js'
import { Source } from './source.js'

export type { FoldRegion }

export interface FoldParser {
  /** Sorted by start, at most one to a start line, each over several lines, and nested by line. */
  parse(text: string): FoldRegion[]
}

function parser(find: (regions: RegionSet) => void): FoldParser {
  return {
    parse(text) {
      const regions = new RegionSet(new Source(text))
      find(regions)
      return regions.toFolds()
    },
  }
}

const byBrackets = (dialect: dialects.Dialect): FoldParser =>
  parser((regions) => new CodeScanner(regions, dialect, { start: 0, end: regions.source.text.length }).scan())
const byIndentation = (rules: IndentationRules): FoldParser => parser((regions) => findIndentedBlocks(regions, rules))
const byTags = (isHtml: boolean): FoldParser => parser((regions) => new MarkupScanner(regions, isHtml).scan())

const FAMILIES: [string, FoldParser][] = [
  ['c cpp objective-c objective-cpp glsl hlsl wgsl gdshader zig', byBrackets(dialects.C)],
  ['java groovy dart apex vala haxe solidity proto prisma d', byBrackets(dialects.JAVA)],
  ['kotlin scala swift', byBrackets(dialects.KOTLIN)],
  ['csharp', byBrackets(dialects.CSHARP)],
  ['go odin', byBrackets(dialects.GO)],
  ['rust', byBrackets(dialects.RUST)],
  ['javascript jsx typescript tsx angular-ts ts-tags actionscript-3 qml', byBrackets(dialects.JAVASCRIPT)],
  ['json jsonc json5 jsonl jsonnet', byBrackets(dialects.JSON_WITH_COMMENTS)],
  ['css scss less postcss', byBrackets(dialects.CSS)],
  ['php hack', byBrackets(dialects.PHP)],
  ['hcl terraform', byBrackets(dialects.HCL)],
  ['perl r powershell graphql awk nginx', byBrackets(dialects.HASH_AND_QUOTES)],
  ['xml xsl', byTags(false)],
  ['html html-derivative angular-html vue vue-html svelte astro handlebars erb', byTags(true)],
  ['markdown mdx mdc', parser(findMarkdownSections)],
  ['python mojo vyper gdscript', byIndentation({ dialect: dialects.PYTHON })],
  ['yaml', byIndentation({ dialect: dialects.HASH, flushLists: true })],
  [
    'ruby crystal elixir julia nim coffee shellscript fish make cmake docker toml nix',
    byIndentation({ dialect: dialects.HASH }),
  ],
  ['lua luau', byIndentation({ dialect: dialects.LUA })],
  ['sql plsql', byIndentation({ dialect: dialects.SQL })],
  ['haskell elm purescript', byIndentation({ dialect: dialects.HASKELL })],
  ['clojure common-lisp emacs-lisp scheme racket', byIndentation({ dialect: dialects.LISP })],
]

const PARSERS = new Map(FAMILIES.flatMap(([ids, family]) => ids.split(' ').map((id) => [id, family] as const)))
const PLAIN = byIndentation({})

/** The parser for a language id. Plain text, and any language without one of its own, folds by indentation. */
export const foldParserFor = (language: string | undefined): FoldParser => PARSERS.get(language ?? '') ?? PLAIN
