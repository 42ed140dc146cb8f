// `npm run bench:scaling`: how the engine's cost grows with its input. Only ratios are judged, so any machine will do.
import { printMachine, readCommand } from './harness/command.js'
import { documents } from './scaling/documents.js'
import { linearity } from './scaling/linearity.js'
import { SHAPES } from './scaling/shapes.js'
import { thumbnails } from './scaling/thumbnails.js'

const ALL = ['documents', 'thumbnails', ...Object.keys(SHAPES)]

const { names } = readCommand(ALL, ALL, {})
const shapes = names.filter((name) => name in SHAPES)

printMachine()
// First, while this process is small: on Linux a child's peak memory starts from its parent's.
if (shapes.length > 0) linearity(shapes)
if (names.includes('documents')) await documents()
if (names.includes('thumbnails')) await thumbnails()
