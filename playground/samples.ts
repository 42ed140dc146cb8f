export interface Sample {
  name: string
  filename: string
  preview: string
  /** Empty for the one that suits the preview. */
  font: string
  fontSize: number
  lineNumbers: boolean
  /** The lines whose folds start out collapsed. */
  collapsed: number[]
  text: string
}

const CODE = `// Galley drew this picture. Drag its right edge, and this comment wraps where a browser would wrap it.
import { GalleyClient } from 'galley-render/client'

const galley = new GalleyClient({
  url: 'http://127.0.0.1:3000',
})

const hello = ['Hello', 'שלום', 'Γειά', 'مرحبا', '你好', '👋']

/** Click to place the caret, or an arrow to fold. */
export async function caretAt(x: number, y: number) {
  const { hits } = await galley.viewToModel({
    text: hello.join(' '),
    points: [{ x, y }],
  })
  return hits[0].offset
}`

const PROSE = `Before a page was a page, it was a galley: one long tray of type, set to a fixed width and proofed before anyone decided where the pages would end.

The width is still what matters. Narrow it, and each paragraph finds new places to break: after a space, at a well-placed hyphen, or — when nothing else will do — inside a word such as Donaudampfschifffahrtsgesellschaftskapitän.

Drop a file of your own anywhere on this page to see it set.`

const SCRIPTS = `Each script breaks, joins and runs in its own way. 🌍

日本語の文章は、単語の間に空白がなくても、句読点が行頭に来ないように折り返されます。

تُكتب العربية من اليمين إلى اليسار، وتتصل حروفها، حتى مع كلمة Galley والعدد 2048.

עברית נכתבת מימין לשמאל, גם כשיש בה מילה כמו Galley.

हिन्दी में अक्षर जुड़कर संयुक्ताक्षर बनाते हैं।

ภาษาไทยไม่เว้นวรรคระหว่างคำ จึงต้องใช้พจนานุกรมในการตัดบรรทัด

한국어, Ελληνικά, Русский, 👩🏽‍🚀 👨‍👩‍👧 🇧🇷`

const MARKDOWN = `# Release checklist

Click anywhere: the caret's offset counts in the **source**, markers and all.

- [x] Wrap as a browser does
- [ ] Read the [manual](https://example.com/manual)

| Format | Sent as | Shown as |
| --- | --- | --: |
| Markdown | \`README.md\` | a page |
| Table | \`sales.csv\` | a grid |

> Each cell and quote is a view of its own.

\`\`\`js
const { rows } = await galley.layout({ text, width: 320 })
\`\`\`
`

const TERMINAL = `\x1b[1;32m$\x1b[0m npm test
Loading  10%\rLoading  60%\rLoading 100%

 \x1b[32m✓\x1b[0m wrapping \x1b[2m(47 tests)\x1b[0m
 \x1b[31m✗\x1b[0m carets \x1b[2m(10 tests)\x1b[0m \x1b[1;37;41m FAIL \x1b[0m
   \x1b[33mexpected\x1b[0m \x1b[4m12\x1b[0m to be \x1b[4m18\x1b[0m`

const TABLE = `Planet,Moons,Day (hours),Named after
Mercury,0,4222.6,"The messenger, swift of foot"
Venus,0,2802.0,The goddess of love
Earth,1,24.0,The ground
Mars,2,24.7,The god of war`

const previewed = { font: '', fontSize: 14, lineNumbers: false, collapsed: [] }
const prose = { preview: 'source', lineNumbers: false, collapsed: [] }

export const SAMPLES: Sample[] = [
  {
    name: 'Code',
    filename: 'caret.ts',
    preview: 'source',
    font: 'monospace',
    fontSize: 14,
    lineNumbers: true,
    collapsed: [3],
    text: CODE,
  },
  { name: 'Prose', filename: 'galley.txt', font: 'serif', fontSize: 19, ...prose, text: PROSE },
  { name: 'Scripts', filename: 'scripts.txt', font: 'sans-serif', fontSize: 17, ...prose, text: SCRIPTS },
  { name: 'Markdown', filename: 'checklist.md', preview: 'markdown', ...previewed, text: MARKDOWN },
  { name: 'Terminal', filename: 'test.log', preview: 'terminal', ...previewed, text: TERMINAL },
  { name: 'Table', filename: 'planets.csv', preview: 'table', ...previewed, text: TABLE },
]
