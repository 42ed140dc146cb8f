/**
 * A font is one hash, and each owner has a sorted set of ids by expiry, which counts them. docs/storage.md lists the
 * fields. Any change to them needs a new number here, and code that still reads the old one.
 */
export const FONT_FORMAT = '1'

/** The braces put all of an owner's keys on one shard, so that one script may use them. */
export const fontKey = (id: string, owner: string): string => `galley:font:{${owner}}:${id}`
export const fontListKey = (owner: string): string => `galley:fonts:{${owner}}`

/** Empty for a font that is not there. */
export type FontReply = [faces: string, bytes: number, expiresAt: number] | []

/** What each script takes after its keys, which are the owner's list and then the fonts, and what it gives. */
export interface FontScripts {
  addFont: { takes: [ttlMs: number, id: string, maxCount: number, faces: string, file: Buffer]; gives: FontReply }
  touchFonts: { takes: [ttlMs: number, ...ids: string[]]; gives: FontReply[] }
  deleteFont: { takes: [id: string]; gives: number }
}

const PRELUDE = `
local list = KEYS[1]
for i = 2, #KEYS do
  local format = redis.call('HGET', KEYS[i], 'format')
  if format and format ~= '${FONT_FORMAT}' then return {'unknown_format', format} end
end
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- Never shortens a life that a replica with a longer TTL has promised.
local function extendedHead(key, id)
  local faces, ttl = redis.call('HGET', key, 'faces'), tonumber(ARGV[1])
  if not faces then return {} end
  if redis.call('PTTL', key) <= ttl then
    redis.call('PEXPIREAT', key, now + ttl)
    redis.call('ZADD', list, now + ttl, id)
    if redis.call('PTTL', list) <= ttl then redis.call('PEXPIREAT', list, now + ttl) end
  end
  return {faces, redis.call('HSTRLEN', key, 'file'), now + ttl}
end
`

/** Redis checks its memory limit only at a script's first write. That is the HSET of a new font, and never a ZADD. */
const BODIES: Record<keyof FontScripts, string> = {
  addFont: `
if redis.call('EXISTS', KEYS[2]) == 0 then
  if redis.call('ZCOUNT', list, now, '+inf') >= tonumber(ARGV[3]) then return {'ok', {}} end
  redis.call('HSET', KEYS[2], 'format', '${FONT_FORMAT}', 'faces', ARGV[4], 'file', ARGV[5])
  redis.call('ZREMRANGEBYSCORE', list, '-inf', now - 1)
end
return {'ok', extendedHead(KEYS[2], ARGV[2])}`,

  touchFonts: `
local heads = {}
for i = 2, #KEYS do heads[i - 1] = extendedHead(KEYS[i], ARGV[i]) end
return {'ok', heads}`,

  deleteFont: `
redis.call('ZREM', list, ARGV[1])
return {'ok', redis.call('UNLINK', KEYS[2])}`,
}

export const FONT_SCRIPTS = Object.entries(BODIES).map(([name, body]) => ({ name, lua: PRELUDE + body }))
