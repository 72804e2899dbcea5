-- The first part of both scripts. docs/redis-format.md describes the keys.
--
-- A script may touch only the keys in KEYS, but which nodes and journals it concerns is known only here. So it first
-- finds that out without writing, and if it lacks a key it answers with all that it needs, and is called again.

local metaKey = KEYS[1]
local prefix = string.sub(metaKey, 1, -5)
local nodesKey = prefix .. 'nodes'
local journalsKey = prefix .. 'journals'
local listenersKey = prefix .. 'listeners'

local NODE_KINDS = { 'node:', 'inbox:', 'routes:', 'evicted:' }
local JOURNAL_KINDS = { 'log:', 'index:', 'route-floors:', 'namespace-floors:' }
local LACKS_KEYS = 'keys'

local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)

-- The time in microseconds, which tells this run's writes from any other's.
local stamp = time[1] .. string.format('%06d', time[2])

local declared, needed, isNeeded, lacking = {}, {}, {}, false
for _, key in ipairs(KEYS) do
  declared[key] = true
end

local function need(kind, name)
  local key = prefix .. kind .. name
  if not isNeeded[key] then
    isNeeded[key] = true
    table.insert(needed, key)
    lacking = lacking or not declared[key]
  end
end

local function needAll(kinds, name)
  for _, kind in ipairs(kinds) do
    need(kind, name)
  end
end

local function stopIfKeysLack()
  if lacking then
    error(LACKS_KEYS, 0)
  end
end

local function call(command, key, ...)
  if not declared[key] then
    error('the key ' .. key .. ' was not declared', 0)
  end
  return redis.call(command, key, ...)
end

local function unlinkAll(kinds, name)
  for _, kind in ipairs(kinds) do
    call('UNLINK', prefix .. kind .. name)
  end
end

local function holds(key, kind)
  return call('TYPE', key).ok == kind
end

-- Lua would write a large number with an exponent.
local function whole(number)
  return string.format('%.0f', number)
end

-- Redis refuses a lifetime of nothing, and one that overflows.
local function lifetimeOf(millis)
  return whole(math.min(math.max(millis, 1), 1e15))
end

-- Whether a node's routes are in the listeners hash. Those of the first release are not.
local function isIndexed(node)
  return string.byte(node) == 43
end

-- An answer is four texts, and then the keys that were needed.
local function answer(status, first, second, third)
  local parts = { status, first or '', second or '', third or '' }
  for _, key in ipairs(needed) do
    table.insert(parts, key)
  end
  return parts
end
