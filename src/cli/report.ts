/** Writes to standard error. A file's name may hold control characters, which must not reach the terminal. */
export function report(message: string): void {
  console.error(message.replace(/(?!\n)\p{Cc}/gu, '\uFFFD'))
}

/** The service speaks of routes and of lines from 0, and the command line has neither. */
export function inCommandTerms(detail: string): string {
  return detail
    .replace(/GET \/v1\/(fonts|languages|themes)/, '"galley list $1"')
    .replace(
      /^\S+: There is no line (\d+)\. Lines count from 0, and the last is (\d+)\./,
      (_, asked: string, last: string) => `There is no line ${Number(asked) + 1}. The last is ${Number(last) + 1}.`,
    )
}
