import { readFileSync } from 'node:fs'
import * as hb from 'harfbuzzjs'
import { withoutWoff2 } from './woff2.js'

/** One font of a file, read when it is first needed and then kept. */
export class FontFile {
  private loaded: hb.Face | undefined

  /** `index` picks a font of a collection. */
  constructor(
    private readonly source: string | Buffer,
    readonly index = 0,
  ) {}

  get face(): hb.Face {
    return (this.loaded ??= new hb.Face(new hb.Blob(this.read()), this.index))
  }

  read(): Buffer {
    return withoutWoff2(typeof this.source === 'string' ? readFileSync(this.source) : this.source)
  }
}
