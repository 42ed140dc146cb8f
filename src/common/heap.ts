import { setFlagsFromString } from 'node:v8'

/** For a process of Galley's own, never for one that has imported it. */
export function tuneHeap(): void {
  // V8 would collect a small heap in full after every 8 MB of buffers, which is every few large requests.
  setFlagsFromString('--heap-growing-percent=200')
  // Rows live until their reply is written, which V8 takes as a sign to put all later ones in the old generation.
  setFlagsFromString('--no-allocation-site-pretenuring')
}
