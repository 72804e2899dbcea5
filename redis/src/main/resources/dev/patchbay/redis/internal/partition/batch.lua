-- Runs one node's batch of operations on one partition, atomically. docs/redis-format.md describes the keys.
-- KEYS[1] is the partition's meta hash. ARGV[1] is MessagePack:
--   [node, epoch, batch number, inbox position, inbox bytes consumed, operations]
-- Returns 'ok', or 'reset' if the node must register anew. Results go to the node's inbox, in order with deliveries.
local MAX_INBOX_BYTES = 64 * 1024 * 1024
local MAX_TRIMS = 5000
local MAX_FLOORS = 10000

local meta = KEYS[1]
local prefix = string.sub(meta, 1, -5)
local nodesKey = prefix .. 'nodes'
local journalsKey = prefix .. 'journals'
local me, myEpoch, batch, position, consumed, operations = unpack(cmsgpack.unpack(ARGV[1]))
local time = redis.call('TIME')
local now = time[1] * 1000 + math.floor(time[2] / 1000)
local state = redis.call('HMGET', meta, 'epoch', 'top', 'base', 'marked', 'unmarked')
local epoch, top, base = state[1], tonumber(state[2]), tonumber(state[3])

-- A node of the first release marks no changes in the index. Up to this offset, one may have written.
local unmarked = tonumber(state[4]) == top and tonumber(state[5]) or top

-- Lua would write a large number with an exponent.
local function whole(number)
  return string.format('%.0f', number)
end

local function forget(node)
  redis.call('HDEL', nodesKey, node)
  redis.call('UNLINK', prefix .. 'node:' .. node, prefix .. 'routes:' .. node, prefix .. 'inbox:' .. node)
end

-- Redis has lost writes that it had acknowledged. Nothing here can be trusted to be whole, so every node starts anew.
local function endEpoch()
  for _, node in ipairs(redis.call('HKEYS', nodesKey)) do
    forget(node)
  end
  for _, journal in ipairs(redis.call('HKEYS', journalsKey)) do
    for _, kind in ipairs({ 'log:', 'index:', 'route-floors:', 'namespace-floors:' }) do
      redis.call('UNLINK', prefix .. kind .. journal)
    end
  end
  redis.call('UNLINK', journalsKey, meta)
  return 'reset'
end

if epoch ~= myEpoch then
  return 'reset'
end
local mine = redis.call('HMGET', prefix .. 'node:' .. me, 'batch', 'written')
if not mine[1] then
  return redis.call('EXISTS', prefix .. 'evicted:' .. me) == 1 and 'reset' or endEpoch()
end
if batch <= tonumber(mine[1]) then
  return 'ok'
end
if batch > mine[1] + 1 or position > tonumber(mine[2]) then
  return endEpoch()
end
redis.call('HSET', prefix .. 'node:' .. me, 'batch', whole(batch), 'consumed', whole(consumed))
redis.call('HSET', nodesKey, me, whole(now))
redis.call('XTRIM', prefix .. 'inbox:' .. me, 'MINID', whole(position + 1))

-- Inboxes. A batch adds at most one entry to each, which holds all its records for that node.

local nodes = redis.call('HKEYS', nodesKey)
local records = {}
for _, node in ipairs(nodes) do
  records[node] = {}
end

local function tell(node, record)
  if records[node] then
    table.insert(records[node], record)
  end
end

local function evict(node)
  records[node] = nil
  forget(node)
  redis.call('SET', prefix .. 'evicted:' .. node, 1, 'EX', 86400)
end

-- The dead node's wills go to this one, which announces that its clients have left.
local function bury(node)
  for _, key in ipairs(redis.call('HKEYS', prefix .. 'routes:' .. node)) do
    if string.find(key, '\0\3', 1, true) then
      tell(me, { 'will', key })
    end
  end
  evict(node)
end

local function flush(node)
  local packed = cmsgpack.pack(records[node])
  local key = prefix .. 'node:' .. node
  -- A node's own answers do not count: it asks for no more until it has read them.
  local bytes = redis.call('HINCRBY', key, 'bytes', node == me and 0 or #packed)
  if node ~= me and bytes - redis.call('HGET', key, 'consumed') > MAX_INBOX_BYTES then
    return bury(node)
  end
  local id = redis.call('HINCRBY', key, 'written', 1)
  redis.call('XADD', prefix .. 'inbox:' .. node, whole(id) .. '-0', 'records', packed, 'bytes', whole(bytes))
end

-- Routes: for each node, the keys that it listens to.

local function listeners(keys)
  local found = {}
  for _, node in ipairs(nodes) do
    for _, key in ipairs(keys) do
      if records[node] and redis.call('HEXISTS', prefix .. 'routes:' .. node, key) == 1 then
        table.insert(found, node)
        break
      end
    end
  end
  return found
end

-- Adds a route before its node knows that it needs one. The value is the inbox entry that tells it so.
local function route(node, key)
  local entry = redis.call('HGET', prefix .. 'node:' .. node, 'written') + 1
  redis.call('HSET', prefix .. 'routes:' .. node, key, whole(entry))
  tell(node, { 'route', key })
end

-- History: one stream for each journal, and an index of its offsets by route. A join, leave or disconnect is a change,
-- and is also under each of its routes with this mark added, so that a claim need not step through the events.

local CHANGE = '\4'
local written = {}

local function append(journal, routes, joined, payload)
  top = top + 1
  local name, offset, keys = journal[1], whole(top), {}
  for _, key in ipairs(routes) do
    table.insert(keys, key)
    if journal[4] then
      table.insert(keys, key .. CHANGE)
    end
  end
  local packedKeys = cmsgpack.pack(keys)
  redis.call('XADD', prefix .. 'log:' .. name, offset .. '-0', 'time', whole(now), 'keys', packedKeys, 'join', joined, 'action', payload)
  for _, key in ipairs(keys) do
    redis.call('ZADD', prefix .. 'index:' .. name, 0, key .. '\0' .. offset)
  end
  written[name] = written[name] or { keep = journal[2], max = journal[3], bytes = 0 }
  written[name].bytes = written[name].bytes + #payload + 2 * #packedKeys + 128 * #keys
end

-- Floors: offsets after which nothing has been dropped. Beside the journal's own, two sorted sets have those of the
-- routes and the namespaces that lost something last. The lowest score holds for all that are not in a set. A set counts
-- only while NEWEST has the journal's floor, which it has not if it was lost, or a node of the first release has trimmed.

local OLDEST, NEWEST = '\0oldest', '\0newest'

local function namespaceOf(key)
  return string.sub(key, 1, string.find(key, '\0', 1, true) - 1)
end

local function journalFloor(name)
  return tonumber(redis.call('HGET', meta, 'floor:' .. name) or base)
end

local function floorIn(set, member, floor)
  if tonumber(redis.call('ZSCORE', set, NEWEST)) ~= floor then
    return floor
  end
  return tonumber(redis.call('ZSCORE', set, member) or redis.call('ZRANGE', set, 0, 0, 'WITHSCORES')[2])
end

-- A route's floor if that is above an offset, and else nil.
local function droppedAfter(name, floor, key, offset)
  if floor > offset then
    local own = math.min(
      floorIn(prefix .. 'route-floors:' .. name, key, floor),
      floorIn(prefix .. 'namespace-floors:' .. name, namespaceOf(key), floor))
    return own > offset and own or nil
  end
end

local function raiseFloors(set, floors, before, after, keep)
  if tonumber(redis.call('ZSCORE', set, NEWEST)) ~= before then
    redis.call('UNLINK', set)
    redis.call('ZADD', set, whole(before), OLDEST)
  end
  for member, offset in pairs(floors) do
    redis.call('ZADD', set, offset, member)
  end
  redis.call('ZREMRANGEBYRANK', set, 0, -MAX_FLOORS - 1)
  redis.call('ZADD', set, after, NEWEST)
  redis.call('PEXPIRE', set, whole(keep))
end

local function trim(name, bytes, maxBytes, keep)
  local log, trimmed, floor = prefix .. 'log:' .. name, 0, nil
  local freed, byRoute, byNamespace = 0, {}, {}
  repeat
    -- One at a time at first, because most calls find nothing to drop.
    local entries = redis.call('XRANGE', log, floor and '(' .. floor .. '-0' or '-', '+', 'COUNT', math.min(trimmed + 1, 64))
    local stopped = #entries == 0
    for _, entry in ipairs(entries) do
      local fields = entry[2]
      if bytes - freed <= maxBytes and tonumber(fields[2]) >= now - keep then
        stopped = true
        break
      end
      floor = string.sub(entry[1], 1, -3)
      local keys = cmsgpack.unpack(fields[4])
      for _, key in ipairs(keys) do
        redis.call('ZREM', prefix .. 'index:' .. name, key .. '\0' .. floor)
        byRoute[key], byNamespace[namespaceOf(key)] = floor, floor
      end
      freed = freed + #fields[8] + 2 * #fields[4] + 128 * #keys
      trimmed = trimmed + 1
    end
  until stopped or trimmed >= MAX_TRIMS
  if floor then
    local before = journalFloor(name)
    redis.call('XTRIM', log, 'MINID', whole(floor + 1))
    redis.call('HSET', meta, 'floor:' .. name, floor)
    redis.call('HINCRBY', meta, 'bytes:' .. name, whole(-freed))
    raiseFloors(prefix .. 'route-floors:' .. name, byRoute, before, floor, keep)
    raiseFloors(prefix .. 'namespace-floors:' .. name, byNamespace, before, floor, keep)
  end
end

-- The first offsets under a route in a range, or with a count of -1 all.
local function offsetsUnder(name, key, after, through, count)
  local start, offsets = key .. '\0', {}
  local members = redis.call('ZRANGEBYLEX', prefix .. 'index:' .. name, '(' .. start .. whole(after), '[' .. start .. whole(through), 'LIMIT', 0, count)
  for _, member in ipairs(members) do
    -- A user's id is any text, so another route may begin as this one's members do.
    if #member == #start + 16 then
      table.insert(offsets, tonumber(string.sub(member, -16)))
    end
  end
  return offsets, #members == count
end

local function cutAfter(sorted, last)
  while #sorted > 0 and sorted[#sorted] > last do
    table.remove(sorted)
  end
end

local function fieldsAt(name, offset)
  local entry = redis.call('XRANGE', prefix .. 'log:' .. name, whole(offset), whole(offset))[1]
  return entry and entry[2]
end

-- The changes after an offset under these routes, and under the rooms that they join, which it adds to the routes. Then
-- an offset after which the given routes have lost no event. Nil if a change is gone.
local function missed(name, from, keys)
  local floor, mark = journalFloor(name), from >= unmarked and CHANGE or ''
  local known, seen, changes, dropped = {}, {}, {}, 0
  for _, key in ipairs(keys) do
    if droppedAfter(name, floor, key .. mark, from) then
      return nil
    end
    dropped = math.max(dropped, droppedAfter(name, floor, key, from) or from)
    known[key] = true
  end
  local index = 1
  while keys[index] do
    local key = keys[index]
    for _, offset in ipairs((offsetsUnder(name, key .. mark, from, top, -1))) do
      if not seen[offset] then
        seen[offset] = true
        local fields = fieldsAt(name, offset)
        if not fields then
          return nil
        end
        if cmsgpack.unpack(fields[8])[5][1] ~= 'emit' then
          table.insert(changes, { offset, fields[8] })
        end
        if fields[6] ~= '' and not known[fields[6]] then
          known[fields[6]] = true
          table.insert(keys, fields[6])
        end
      end
    end
    index = index + 1
  end
  table.sort(changes, function(one, other) return one[1] < other[1] end)
  return changes, dropped
end

-- Sessions. One from an earlier epoch counts as gone.

local function ownerOf(key)
  local found = redis.call('HMGET', prefix .. 'session:' .. key, 'epoch', 'owner')
  return found[1] == epoch and found[2]
end

local function store(key, owner, data, lifetime)
  redis.call('HSET', prefix .. 'session:' .. key, 'epoch', epoch, 'owner', owner, 'data', data)
  redis.call('PEXPIRE', prefix .. 'session:' .. key, whole(lifetime))
end

-- The operations. One that returns a value has it sent to this node as its result.

local run = {}

function run.listen(key)
  redis.call('HSETNX', prefix .. 'routes:' .. me, key, 0)
end

-- A route that was added after what the node had seen stays: a client may be about to join.
function run.unlisten(key, seen)
  if tonumber(redis.call('HGET', prefix .. 'routes:' .. me, key) or 0) <= seen then
    redis.call('HDEL', prefix .. 'routes:' .. me, key)
  end
end

local function deliver(keys, payload, toMe, joined)
  local reached = {}
  for _, node in ipairs(listeners(keys)) do
    if toMe or node ~= me then
      if joined ~= '' then
        route(node, joined)
      end
      tell(node, { 'message', me, top, payload })
      table.insert(reached, node)
    end
  end
  return reached
end

function run.publish(keys, payload, toMe, joined, journal)
  if journal then
    append(journal, keys, joined, payload)
  end
  deliver(keys, payload, toMe, joined)
end

function run.survey(keys, payload, toMe)
  return deliver(keys, payload, toMe, '')
end

function run.send(node, payload)
  tell(node, { 'message', me, top, payload })
end

function run.signal(payload)
  for _, node in ipairs(nodes) do
    run.send(node, payload)
  end
end

function run.load(key)
  return ownerOf(key) and redis.call('HMGET', prefix .. 'session:' .. key, 'data', 'start') or {}
end

function run.open(key, owner, data, lifetime, keys)
  redis.call('HSET', prefix .. 'session:' .. key, 'start', whole(top))
  store(key, owner, data, lifetime)
  for _, routed in ipairs(keys) do
    route(me, routed)
  end
  return { top }
end

function run.claim(key, owner, data, lifetime, keys, client, replace, name, from)
  local former = ownerOf(key)
  if not former then
    return { '' }
  end
  store(key, owner, data, lifetime)
  deliver({ client }, replace, true, '')
  local changes, dropped = missed(name, from, keys)
  if not changes then
    return { former }
  end
  for _, routed in ipairs(keys) do
    route(me, routed)
  end
  return { former, top, changes, dropped }
end

-- The offset up to which the page is whole, and its offsets. Nothing if some have been dropped.
function run.page(name, keys, after, through, count)
  local floor, seen, offsets = journalFloor(name), {}, {}
  for _, key in ipairs(keys) do
    if droppedAfter(name, floor, key, after) then
      return {}
    end
    local found, more = offsetsUnder(name, key, after, through, count)
    if more and #found == 0 then
      return {}
    end
    through = more and found[#found] or through
    for _, offset in ipairs(found) do
      if not seen[offset] then
        seen[offset] = true
        table.insert(offsets, offset)
      end
    end
    if #offsets >= count then
      table.sort(offsets)
      through = math.min(through, offsets[count])
      cutAfter(offsets, through)
    end
  end
  table.sort(offsets)
  cutAfter(offsets, through)
  return { through, offsets }
end

-- The first of these entries, up to the one that passes a size. Nothing if one is gone.
function run.entries(name, offsets, maxBytes)
  local entries, bytes = {}, 0
  for _, offset in ipairs(offsets) do
    local fields = fieldsAt(name, offset)
    if not fields then
      return {}
    end
    table.insert(entries, { offset, fields[8] })
    bytes = bytes + #fields[8]
    if bytes >= maxBytes then
      break
    end
  end
  return entries
end

function run.save(key, owner, data, lifetime, revive)
  local current = ownerOf(key)
  if current == owner or (revive and not current) then
    store(key, owner, data, lifetime)
  end
  return { top }
end

function run.finish(key, owner)
  if ownerOf(key) == owner then
    redis.call('DEL', prefix .. 'session:' .. key)
  end
end

function run.get(key)
  return { redis.call('GET', prefix .. 'value:' .. key) }
end

function run.put(key, value, lifetime)
  redis.call('SET', prefix .. 'value:' .. key, value, 'PX', whole(lifetime))
end

function run.claimValue(key, value, lifetime)
  return { redis.call('SET', prefix .. 'value:' .. key, value, 'PX', whole(lifetime), 'NX', 'GET') }
end

function run.renew(key, lifetime)
  return { redis.call('GETEX', prefix .. 'value:' .. key, 'PX', whole(lifetime)) }
end

function run.take(key)
  return { redis.call('GETDEL', prefix .. 'value:' .. key) }
end

-- The timeout is 0 from a node that has only just reached Redis: the others may be on their way back too.
function run.beat(timeout)
  local seen = redis.call('HGETALL', nodesKey)
  for i = 1, #seen, 2 do
    if timeout > 0 and now - seen[i + 1] > timeout then
      bury(seen[i])
    end
  end
  local journals = redis.call('HGETALL', journalsKey)
  for i = 1, #journals, 2 do
    trim(journals[i], 0, math.huge, tonumber(journals[i + 1]))
  end
end

function run.leave()
  evict(me)
end

for _, operation in ipairs(operations) do
  local result = run[operation[2]](unpack(operation, 3))
  if result then
    tell(me, { 'result', operation[1], result })
  end
end

redis.call('HSET', meta, 'top', whole(top), 'marked', whole(top), 'unmarked', whole(unmarked))
for name, journal in pairs(written) do
  redis.call('HSET', journalsKey, name, whole(journal.keep))
  trim(name, redis.call('HINCRBY', meta, 'bytes:' .. name, whole(journal.bytes)), journal.max, journal.keep)
end
for _, node in ipairs(nodes) do
  if node ~= me and records[node] and #records[node] > 0 then
    flush(node)
  end
end
if records[me] then
  tell(me, { 'done', batch })
  flush(me)
end
return 'ok'
