import type { Color } from '../../common/color.js'
import type { Size } from '../../common/geometry.js'

/** A picture that is read a row at a time, so that it is never held whole in full colour. */
export interface Image extends Size {
  readRow(y: number, into: Uint32Array): void
}

/** Pixels as indexes into `colors`. Each row follows one spare zero, as in a PNG. */
export class IndexedImage implements Image {
  readonly colors: Uint32Array

  constructor(
    readonly width: number,
    readonly height: number,
    readonly pixels: Uint8Array | Uint32Array,
    colors: ArrayLike<Color>,
  ) {
    this.colors = new Uint32Array(colors)
  }

  readRow(y: number, into: Uint32Array): void {
    const { width, pixels, colors } = this
    for (let x = 0, at = y * (width + 1) + 1; x < width; x++) into[x] = colors[pixels[at++]]
  }
}

/** Gives a large array's memory back at once. An idle process might otherwise not collect it for minutes. */
export function release({ buffer }: Uint8Array | Uint32Array): void {
  const { port1 } = new MessageChannel()
  // What is transferred through a closed port is detached and dropped.
  port1.close()
  port1.postMessage(null, [buffer as ArrayBuffer])
}
