import { FoldDetector } from '../../../src/fold/detect/detector.js'
import { Document } from '../../../src/model/document.js'
import { splitLines } from '../../../src/text/lines.js'

export function detect(language: string | undefined, text: string) {
  const detector = new FoldDetector(new Document(splitLines(text)), language)
  return detector.regions.map(({ startLine, endLine, start, end, kind }) => ({
    ...{ startLine, endLine, kind },
    start: detector.offsetOf(startLine, start),
    end: detector.offsetOf(endLine, end),
  }))
}
