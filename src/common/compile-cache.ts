import module from 'node:module'

/** Node has both from 22.10. */
const { enableCompileCache, flushCompileCache } = module as Partial<
  Record<'enableCompileCache' | 'flushCompileCache', () => unknown>
>

/** By then the first requests have loaded what they need. */
const FLUSH_AFTER_MS = 5000

/** Keeps the compiled code of the modules loaded from here on for the next start. For a process of Galley's own. */
export function cacheCompiledCode(): void {
  enableCompileCache?.()
  // Node writes the cache as the process exits, but an engine is killed.
  if (flushCompileCache) setTimeout(flushCompileCache, FLUSH_AFTER_MS).unref()
}
