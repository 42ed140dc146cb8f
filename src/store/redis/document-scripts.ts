/**
 * A document is one hash, so that it expires, is evicted and moves between shards as a whole. docs/storage.md lists its
 * fields. Any change to them needs a new number here, and code that still reads the old one.
 */
export const FORMAT = '1'

export function documentKey(id: string): string {
  return `galley:document:{${id}}`
}

export type HeadReply = [
  version: number,
  revision: string,
  expiresAt: number,
  snapshotBytes: number,
  logBytes: number,
  logLength: number,
]
export type EntryReply = [revision: string, data: string]

/** What each script takes after the key, and what it gives when it succeeds. */
export interface DocumentScripts {
  create: { takes: [owner: string, ttlMs: number, ...EntryReply]; gives: HeadReply }
  touch: { takes: [owner: string, ttlMs: number]; gives: HeadReply }
  read: {
    takes: [owner: string, ttlMs: number, ...since: string[]]
    gives: [head: HeadReply, changes: EntryReply[], snapshot?: EntryReply]
  }
  append: { takes: [owner: string, ttlMs: number, version: number, ...EntryReply]; gives: HeadReply }
  compact: { takes: EntryReply; gives: undefined }
  delete: { takes: [owner: string]; gives: undefined }
}

export type ScriptReply<T> = ['ok', T] | ['not_found'] | ['unknown_format', string] | ['version_conflict', number]

const PRELUDE = `
local key = KEYS[1]
local function get(field) return redis.call('HGET', key, field) end
local function number(field) return tonumber(get(field)) end

local function refusal(owner)
  local format = get('format')
  if not format then return {'not_found'} end
  if format ~= '${FORMAT}' then return {'unknown_format', format} end
  if owner and get('owner') ~= owner then return {'not_found'} end
end

-- Never shortens a life that a replica with a longer TTL has promised.
local function extendedHead()
  local time, ttl = redis.call('TIME'), tonumber(ARGV[2])
  local expiresAt = time[1] * 1000 + math.floor(time[2] / 1000) + ttl
  if redis.call('PTTL', key) <= ttl then redis.call('PEXPIREAT', key, expiresAt) end
  local version = number('version')
  return {version, get('revision:' .. version), expiresAt, redis.call('HSTRLEN', key, 'snapshot'),
    number('logBytes'), version - number('snapshotVersion')}
end
`

const REQUIRE_OWNER = `
local refused = refusal(ARGV[1])
if refused then return refused end
`

/**
 * Redis checks its memory limit only at a script's first write, and undoes nothing. So `create` and `append` begin with
 * the one HSET that holds the whole change, and `compact` begins by deleting, which lets it run when Redis is full.
 */
const BODIES: Record<keyof DocumentScripts, string> = {
  create: `
redis.call('HSET', key, 'format', '${FORMAT}', 'owner', ARGV[1], 'version', 1, 'snapshotVersion', 1, 'logBytes', 0,
  'snapshot', ARGV[4], 'revision:1', ARGV[3], 'version:' .. ARGV[3], 1)
return {'ok', extendedHead()}`,

  touch: `${REQUIRE_OWNER}
return {'ok', extendedHead()}`,

  read: `${REQUIRE_OWNER}
local known = ARGV[3] and number('version:' .. ARGV[3])
local from = known or number('snapshotVersion')
local changes = {}
for version = from + 1, number('version') do
  changes[#changes + 1] = redis.call('HMGET', key, 'revision:' .. version, 'change:' .. version)
end
local result = {extendedHead(), changes}
if not known then result[3] = redis.call('HMGET', key, 'revision:' .. from, 'snapshot') end
return {'ok', result}`,

  append: `${REQUIRE_OWNER}
local current = number('version')
if current ~= tonumber(ARGV[3]) then return {'version_conflict', current} end
local version = current + 1
redis.call('HSET', key, 'version', version, 'logBytes', number('logBytes') + #ARGV[5],
  'change:' .. version, ARGV[5], 'revision:' .. version, ARGV[4], 'version:' .. ARGV[4], version)
return {'ok', extendedHead()}`,

  compact: `
local refused = refusal()
if refused and refused[1] ~= 'not_found' then return refused end
local from, to = number('snapshotVersion'), number('version:' .. ARGV[1])
if not to or to == from then return {'ok'} end
local logBytes = number('logBytes')
for version = from + 1, to do
  local change, previous = 'change:' .. version, 'revision:' .. (version - 1)
  logBytes = logBytes - redis.call('HSTRLEN', key, change)
  redis.call('HDEL', key, change, previous, 'version:' .. get(previous))
end
redis.call('HSET', key, 'snapshot', ARGV[2], 'snapshotVersion', to, 'logBytes', logBytes)
return {'ok'}`,

  delete: `${REQUIRE_OWNER}
redis.call('UNLINK', key)
return {'ok'}`,
}

export const DOCUMENT_SCRIPTS = Object.entries(BODIES).map(([name, body]) => ({ name, lua: PRELUDE + body }))
