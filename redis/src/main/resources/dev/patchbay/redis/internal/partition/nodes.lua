-- The nodes and their inboxes. A batch adds at most one entry to each inbox, which holds all its records for that node.

local MAX_INBOX_BYTES = 64 * 1024 * 1024

local nodes, alive, unindexed = {}, {}, {}

-- The nodes that this batch may tell something, and those that it evicts, each as a list and by name.
local inboxes, inboxOf = {}, {}
local doomed, isDoomed = {}, {}

local function roster()
  local indexed = {}
  for _, node in ipairs(nodes) do
    if alive[node] and isIndexed(node) then
      indexed[#indexed + 1] = node
    end
  end
  return table.concat(indexed, ' ')
end

-- Two passes over the listeners hash, because one may be half done.
local function sweepSoon()
  state.sweeps = 2
end

-- A node that was there at the last batch and is not now must have been evicted by one of the first release.
local function readNodes()
  nodes = call('HKEYS', nodesKey)
  for _, node in ipairs(nodes) do
    alive[node] = true
    if not isIndexed(node) then
      table.insert(unindexed, node)
      need('routes:', node)
    end
  end
  expect(alive[me], 'the list of nodes lacks this one')
  local present, gone = roster(), {}
  for node in string.gmatch(present == state.roster and '' or state.roster, '%S+') do
    if not alive[node] then
      table.insert(gone, node)
      need('evicted:', node)
    end
  end
  stopIfKeysLack()
  for _, node in ipairs(gone) do
    expect(call('EXISTS', prefix .. 'evicted:' .. node) == 1, 'the list of nodes has lost one')
    state.burials = state.burials + 1
    sweepSoon()
  end
  state.roster = present
end

local function planInbox(node)
  if alive[node] and not inboxOf[node] then
    inboxOf[node] = { node = node, records = {} }
    table.insert(inboxes, inboxOf[node])
    need('node:', node)
    need('inbox:', node)
  end
end

local function planEviction(node)
  if node ~= me and not isDoomed[node] then
    isDoomed[node] = true
    table.insert(doomed, node)
    needAll(NODE_KINDS, node)
  end
end

local function readInbox(inbox)
  if not inbox.written then
    local found = call('HMGET', prefix .. 'node:' .. inbox.node, 'written', 'bytes', 'consumed', 'checked', 'at')
    inbox.written = tonumber(found[1])
    inbox.bytes = tonumber(found[2])
    inbox.checked = tonumber(found[4])
    inbox.at = inbox.checked == inbox.written and found[5] or ''
    expect(inbox.written and inbox.bytes and tonumber(found[3]), "a node's record is gone")
    if inbox.bytes - found[3] > MAX_INBOX_BYTES then
      planEviction(inbox.node)
    end
  end
end

local function tell(node, record)
  if alive[node] then
    local records = inboxOf[node].records
    records[#records + 1] = record
  end
end

-- Both have the number of the node's last batch. Returns that.
local function checkRoutes(node)
  local last = call('HGET', prefix .. 'node:' .. node, 'batch')
  expect(last, "a node's record is gone")
  expect(not isIndexed(node) or call('HGET', prefix .. 'routes:' .. node, 'batch') == last, "a node's routes are gone")
  return last
end

local function evict(node)
  local last = checkRoutes(node)
  alive[node] = nil
  call('HDEL', nodesKey, node)
  unlinkAll(NODE_KINDS, node)
  call('SET', prefix .. 'evicted:' .. node, 'batch ' .. last, 'EX', 86400)
  state.roster = roster()
  sweepSoon()
end

-- A dead node's wills go to this one, which announces that its clients have left.
local function buryDoomed()
  for _, node in ipairs(doomed) do
    for _, key in ipairs(call('HKEYS', prefix .. 'routes:' .. node)) do
      if string.find(key, '\0\3', 1, true) then
        tell(me, { 'will', key })
      end
    end
    evict(node)
    state.burials = state.burials + 1
  end
end

-- An entry names the one before it, so that its reader notices if what it last read has been undone.
local function flush(inbox)
  if #inbox.records > 0 then
    local packed = cmsgpack.pack(inbox.records)
    -- A node's own answers do not count: it asks for no more until it has read them.
    inbox.bytes = inbox.bytes + (inbox.node == me and 0 or #packed)
    inbox.written = inbox.written + 1
    inbox.isFlushed = true
    call('XADD', prefix .. 'inbox:' .. inbox.node, whole(inbox.written) .. '-0', 'records', packed,
      'bytes', whole(inbox.bytes), 'at', stamp, 'after', inbox.at)
    inbox.at = stamp
  end
  if inbox.checked ~= inbox.written then
    local written = whole(inbox.written)
    call('HSET', prefix .. 'node:' .. inbox.node, 'written', written, 'checked', written, 'bytes', whole(inbox.bytes), 'at', inbox.at)
  end
end

function plan.send(node)
  planInbox(node)
end

function run.send(node, payload)
  tell(node, { 'message', me, state.top, payload })
end

function plan.signal()
  for _, node in ipairs(nodes) do
    planInbox(node)
  end
end

function run.signal(payload)
  for _, node in ipairs(nodes) do
    run.send(node, payload)
  end
end

function run.leave()
  evict(me)
end
