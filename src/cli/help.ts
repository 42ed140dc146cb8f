import { FLAG_GROUPS, type Flag } from './flags.js'

function describe([name, { short, value = '', help }]: [string, Omit<Flag, 'field'>]): string {
  return `  ${short ? `-${short},` : '   '} ${`--${name} ${value}`.padEnd(24)} ${help}`
}

const list = (flags: Record<string, Omit<Flag, 'field'>>): string => Object.entries(flags).map(describe).join('\n')

const groups = Object.entries(FLAG_GROUPS).map(([heading, flags]) => `${heading}:\n${list(flags)}`)

export const HELP = `Usage:
  galley render [FILE...] [-o OUTPUT] [options]   Draw files, with no server
  galley serve [--port PORT] [--host HOST]        Run the service and its playground
  galley list fonts|languages|themes              Print the names that options take
  galley --help | --version

Options of render (FILE is standard input if it is - or absent):
${list({
  output: { short: 'o', value: 'PATH', help: 'a file, a folder, or - for standard output' },
  'font-file': { value: 'FILE', help: 'a font to use, or to name in --font; repeatable' },
  set: { value: 'FIELD=VALUE', help: 'any field of the API, as in a query string; repeatable' },
  quiet: { short: 'q', help: 'report only failures' },
})}

${groups.join('\n\n')}

Options of serve:
${list({
  port: { value: 'PORT', help: 'default: $PORT, or 3000; 0 takes a free one' },
  host: { value: 'HOST', help: 'default: $HOST, or 127.0.0.1' },
})}

Examples:
  galley render app.ts -o app.png -n -p 16 -s 2 -t github-dark
  git diff | galley render -l diff -o change.svg
  ls --color=always | galley render --preview --frame -o ls.png
  galley render notes/*.md --preview --thumbnail 320x240 -o previews/

Every command reads the GALLEY_* settings, such as GALLEY_FONTS_DIR.
Exit codes: 0 for success, 1 if something failed, 2 for a wrong command line.`
