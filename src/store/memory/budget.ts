import { storeFull } from '../store.js'

/** Charged for each snapshot, change and font, so that the budget also bounds a flood of tiny ones. */
export const ENTRY_OVERHEAD_BYTES = 256

/** The bytes that documents and fonts share. */
export class Budget {
  usedBytes = 0

  constructor(
    private readonly maxBytes: number,
    private readonly dropExpired: () => void,
  ) {}

  /** Frees what has expired, if that is needed. */
  hasRoomFor(bytes: number): boolean {
    if (this.usedBytes + bytes > this.maxBytes) this.dropExpired()
    return this.usedBytes + bytes <= this.maxBytes
  }

  charge(bytes: number): void {
    if (!this.hasRoomFor(bytes)) throw storeFull('GALLEY_STORE_BYTES')
    this.usedBytes += bytes
  }
}

/** Runs a step at once, so that it is atomic, and turns what it throws into a rejection. */
export function settle<T>(step: () => T): Promise<T> {
  return new Promise((resolve) => resolve(step()))
}
