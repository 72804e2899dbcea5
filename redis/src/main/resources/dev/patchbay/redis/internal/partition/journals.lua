-- History: one stream for each journal, and an index of its offsets by route. A join, leave or disconnect is a change,
-- and is also under each of its routes with this mark added, so that a claim need not step through the events.

local CHANGE = '\4'
local MAX_TRIMS = 5000

-- The journals that this batch uses, and what it has appended to them.
local journals, appended = {}, {}

local function append(journal, routes, joined, payload)
  state.top = state.top + 1
  local name, offset, keys = journal[1], whole(state.top), {}
  for _, key in ipairs(routes) do
    table.insert(keys, key)
    if journal[4] then
      table.insert(keys, key .. CHANGE)
    end
  end
  local packedKeys = cmsgpack.pack(keys)
  call('XADD', prefix .. 'log:' .. name, offset .. '-0', 'time', whole(now), 'keys', packedKeys, 'join', joined, 'action', payload)
  for _, key in ipairs(keys) do
    call('ZADD', prefix .. 'index:' .. name, 0, key .. '\0' .. offset)
  end
  appended[name] = appended[name] or { keep = journal[2], max = journal[3], bytes = 0 }
  appended[name].bytes = appended[name].bytes + #payload + 2 * #packedKeys + 128 * #keys
  appended[name].last = keys[1] and offset or appended[name].last
end

local function fieldsAt(name, offset)
  local entry = call('XRANGE', prefix .. 'log:' .. name, whole(offset), whole(offset))[1]
  return entry and entry[2]
end

local function trim(name, bytes, maxBytes, keep)
  local log, trimmed, floor = prefix .. 'log:' .. name, 0, nil
  local freed, byRoute, byNamespace = 0, {}, {}
  repeat
    -- One at a time at first, because most calls find nothing to drop.
    local entries = call('XRANGE', log, floor and '(' .. floor .. '-0' or '-', '+', 'COUNT', math.min(trimmed + 1, 64))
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
        call('ZREM', prefix .. 'index:' .. name, key .. '\0' .. floor)
        byRoute[key], byNamespace[namespaceOf(key)] = floor, floor
      end
      freed = freed + #fields[8] + 2 * #fields[4] + 128 * #keys
      trimmed = trimmed + 1
    end
  until stopped or trimmed >= MAX_TRIMS
  if floor then
    local before = journalFloor(name)
    expect(tonumber(floor) > before, 'a history holds what it had dropped')
    call('XTRIM', log, 'MINID', whole(floor + 1))
    call('HSET', metaKey, 'floor:' .. name, floor)
    call('HINCRBY', metaKey, 'bytes:' .. name, whole(-freed))
    raiseFloors(prefix .. 'route-floors:' .. name, byRoute, before, floor, keep)
    raiseFloors(prefix .. 'namespace-floors:' .. name, byNamespace, before, floor, keep)
  end
end

local function planJournal(name)
  if not journals[name] then
    journals[name] = {}
    needAll(JOURNAL_KINDS, name)
  end
end

-- Looks for one entry in both the log and the index. Neither has it if that key was lost or put back since.
local function checkJournal(name)
  local bytes, last = unpack(call('HMGET', metaKey, 'bytes:' .. name, 'last:' .. name))
  journals[name].isUnwritten = not bytes
  if not bytes or tonumber(bytes) == 0 then
    return
  end
  -- What the first release wrote has no last offset, and then the oldest entry serves.
  local from = last and tonumber(last) > journalFloor(name) and last
  local entry = call('XRANGE', prefix .. 'log:' .. name, from or '-', from or '+', 'COUNT', 1)[1]
  expect(entry, 'a history has lost its log')
  local key = cmsgpack.unpack(entry[2][4])[1]
  local member = key and key .. '\0' .. string.sub(entry[1], 1, -3)
  expect(not member or call('ZSCORE', prefix .. 'index:' .. name, member), 'a history has lost its index')
  expect(call('HEXISTS', journalsKey, name) == 1, 'the list of histories has lost one')
end

-- Whatever lies under the name of a journal that this epoch has not written is from an earlier one.
local function clearUnwrittenJournals()
  for name, journal in pairs(journals) do
    if journal.isUnwritten then
      unlinkAll(JOURNAL_KINDS, name)
    end
  end
end

local function writeJournals()
  for name, journal in pairs(appended) do
    call('HSET', journalsKey, name, whole(journal.keep))
    if journal.last then
      call('HSET', metaKey, 'last:' .. name, journal.last)
    end
    trim(name, call('HINCRBY', metaKey, 'bytes:' .. name, whole(journal.bytes)), journal.max, journal.keep)
  end
end

function plan.publish(keys, _, _, joined, journal)
  planDelivery(keys, joined)
  if journal then
    planJournal(journal[1])
  end
end

grows.publish = true

function run.publish(keys, payload, toMe, joined, journal)
  if journal then
    append(journal, keys, joined, payload)
  end
  deliver(keys, payload, toMe, joined)
end
