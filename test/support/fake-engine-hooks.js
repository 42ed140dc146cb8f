// Preloaded through NODE_OPTIONS, this gives an engine process the fake engine in place of the real one.
import { register } from 'node:module'
import { isMainThread } from 'node:worker_threads'

export function resolve(specifier, context, next) {
  const isEngine = context.parentURL?.endsWith('/worker/main.js') && /\/(engine|replies)\.js$/.test(specifier)
  return next(isEngine ? new URL('fake-engine.js', import.meta.url).href : specifier, context)
}

if (isMainThread && /worker[/\\]main\.js$/.test(process.argv[1])) register(import.meta.url)
