// What a text says of its own language. It is loaded only for a name that leaves that open.
import { CLUES } from './clues.js'
import { IDS } from './file-types.js'

/** Longer lines are cut, which bounds the work of every pattern. */
const LINE_LENGTH = 200
const MODELINE_LINES = 5

const MODELINES = [
  /-\*-\s*([\w+#-]+?)\s*-\*-/,
  /-\*-(?:.*[\s;])?mode:\s*([\w+#-]+).*-\*-/i,
  /(?:^|\s)(?:vim?|ex):.*\b(?:ft|filetype|syntax)=([\w+#-]+)/,
]

/** Starts that prose and logs do not have. JSON on one line is left out, since logs are written so. */
const OPENINGS = Object.entries({
  html: /^(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html[\s>])/i,
  xml: /^<\?xml\s|^<[\w:.-]+\s[^<>]*\bxmlns[:=]/,
  php: /^<\?php\s/,
  hack: /^<\?hh\s/,
  json: /^(?:\[\s*)?\{\n\s*"[^"\n]*"\s*:|^\[\n\s*\{\s*"/,
  yaml: /^%YAML \d/,
  diff: /^diff --git |^(?:diff .*\n)?--- \S.*\n\+\+\+ \S.*\n@@ -\d/,
})

/**
 * With `rivals`, the one that has more clues in the text than the `usual` language of its extension, or else that.
 * With neither, a language only if the text declares it or opens in its unmistakable way.
 */
export function languageByContent(head: string, usual?: string, rivals?: string[]): string | undefined {
  const lines = head.split(/\r\n?|\n/).map((line) => line.slice(0, LINE_LENGTH))
  const declared = declaredLanguage(lines)
  if (declared && (!rivals || declared === usual || rivals.includes(declared))) return declared
  const text = lines.map((line) => line.trim()).join('\n')
  const opened = OPENINGS.find(([, opening]) => opening.test(text.trimStart()))?.[0]
  if (!rivals || (opened && rivals.includes(opened))) return opened

  const code = withoutComments(text)
  const scoreOf = (id = ''): number => CLUES[id]?.filter((clue) => clue.test(code)).length ?? 0
  const scores = [usual, ...rivals].map((id) => ({ id, score: scoreOf(id) }))
  return scores.reduce((best, each) => (each.score > best.score ? each : best)).id
}

/** From a line for Emacs or Vim at the top. */
function declaredLanguage(lines: string[]): string | undefined {
  const names = lines.slice(0, MODELINE_LINES).flatMap((line) => MODELINES.map((modeline) => modeline.exec(line)?.[1]))
  return names.map((name) => IDS.get(name?.toLowerCase() ?? '')).find(Boolean)
}

/** Drops C's comments and Perl's documentation, whose prose and examples would pass for clues. */
function withoutComments(text: string): string {
  return text.replace(/(?<!\S)(?:\/\*[^]*?(?:\*\/|$)|\/\/.*)|(?<=\n)=(?:pod|head1)\b[^]*?(?:\n=cut|$)/g, '')
}
