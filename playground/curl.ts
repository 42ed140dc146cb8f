/** What JSON leaves as it is, but a terminal might act on or hide. */
const INVISIBLE = /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu

const escape = (mark: string): string => `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`
const quote = (word: string): string => `'${word.replaceAll("'", `'\\''`)}'`

/**
 * A command for a POSIX shell. The body is a quoted here-document: the shell expands nothing in it, it may be longer
 * than an argument can be, and no text can end it early, since JSON escapes line ends. The key itself is never shown.
 */
export function curlCommand(url: string, { text, ...options }: { text: string }, needsKey: boolean): string {
  const json = (value: object): string => JSON.stringify(value).replace(INVISIBLE, escape).slice(1, -1)
  return [
    `curl --fail-with-body ${quote(url)} -o galley.png \\`,
    ...(needsKey ? ['  -H "Authorization: Bearer $API_KEY" \\'] : []),
    "  -H 'Content-Type: application/json' --data-binary @- <<'JSON'",
    `{${json(options)},`,
    ` ${json({ text })}}`,
    'JSON',
    '',
  ].join('\n')
}
