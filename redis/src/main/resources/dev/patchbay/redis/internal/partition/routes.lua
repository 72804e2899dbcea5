-- Routes. Each node has a hash of those that it listens to, and the listeners hash has the nodes of each route, so that
-- a publish asks no other node. A dead node's name stays there until a sweep comes by.

local SWEPT_PER_BEAT = 1000

-- The routes that this batch has looked up, and those whose listeners it has changed.
local listenersByRoute, changedRoutes = {}, {}

local function livingAmong(names)
  local living = {}
  for node in string.gmatch(names or '', '%S+') do
    if alive[node] then
      living[#living + 1] = node
    end
  end
  return living
end

local function listenersOf(key)
  local found = listenersByRoute[key]
  if not found then
    found = livingAmong(call('HGET', listenersKey, key))
    for _, node in ipairs(unindexed) do
      if call('HEXISTS', prefix .. 'routes:' .. node, key) == 1 then
        table.insert(found, node)
      end
    end
    listenersByRoute[key] = found
  end
  return found
end

local function setListening(node, key, listens)
  local before, after = listenersOf(key), {}
  for _, other in ipairs(before) do
    if other ~= node then
      after[#after + 1] = other
    end
  end
  after[#after + 1] = listens and node or nil
  if #after ~= #before then
    listenersByRoute[key] = after
    changedRoutes[key] = true
  end
end

local function storeListeners(key, listeners)
  local indexed = {}
  for _, node in ipairs(listeners) do
    if isIndexed(node) then
      indexed[#indexed + 1] = node
    end
  end
  if #indexed == 0 then
    call('HDEL', listenersKey, key)
  else
    call('HSET', listenersKey, key, table.concat(indexed, ' '))
  end
end

local function writeListeners()
  for key in pairs(changedRoutes) do
    storeListeners(key, listenersByRoute[key])
  end
end

local function sweepListeners()
  if state.sweeps == 0 then
    return
  end
  local cursor, fields = unpack(call('HSCAN', listenersKey, state.cursor, 'COUNT', SWEPT_PER_BEAT))
  for i = 1, #fields, 2 do
    local living = livingAmong(fields[i + 1])
    if fields[i] ~= 'stamp' and table.concat(living, ' ') ~= fields[i + 1] then
      storeListeners(fields[i], living)
    end
  end
  state.cursor = cursor
  state.sweeps = state.sweeps - (cursor == '0' and 1 or 0)
end

-- Adds a route before its node knows that it needs one. The value is the inbox entry that tells it so.
local function route(node, key)
  call('HSET', prefix .. 'routes:' .. node, key, whole(inboxOf[node].written + 1))
  setListening(node, key, true)
  tell(node, { 'route', key })
end

local function indexRoutesIn(inbox)
  for id = inbox.checked + 1, inbox.written do
    local entry = call('XRANGE', prefix .. 'inbox:' .. inbox.node, whole(id), whole(id))[1]
    expect(entry, 'an inbox has lost an entry')
    for _, record in ipairs(cmsgpack.unpack(entry[2][2])) do
      if record[1] == 'route' then
        setListening(inbox.node, record[2], true)
      end
    end
  end
end

-- A node of the first release adds routes for others without indexing them. Their inboxes say which.
local function indexForFirstRelease()
  for node in string.gmatch(state.roster, '%S+') do
    planInbox(node)
    need('routes:', node)
  end
  stopIfKeysLack()
  for node in string.gmatch(state.roster, '%S+') do
    checkRoutes(node)
    readInbox(inboxOf[node])
    indexRoutesIn(inboxOf[node])
  end
end

-- A join routes its room only to nodes that it reaches, so no later operation of the batch finds a node that is new.
local function planDelivery(keys, joined)
  for _, key in ipairs(keys) do
    for _, node in ipairs(listenersOf(key)) do
      planInbox(node)
      if joined ~= '' then
        need('routes:', node)
      end
    end
  end
end

-- Returns the nodes that it has reached.
local function deliver(keys, payload, toMe, joined)
  local reached, isReached = {}, { [me] = not toMe }
  for _, key in ipairs(keys) do
    for _, node in ipairs(listenersOf(key)) do
      if alive[node] and not isReached[node] then
        isReached[node] = true
        reached[#reached + 1] = node
      end
    end
  end
  for _, node in ipairs(reached) do
    if joined ~= '' then
      route(node, joined)
    end
    tell(node, { 'message', me, state.top, payload })
  end
  return reached
end

function run.listen(key)
  call('HSETNX', prefix .. 'routes:' .. me, key, 0)
  setListening(me, key, true)
end

-- A route that was added after what the node had seen stays: a client may be about to join.
function run.unlisten(key, seen)
  if tonumber(call('HGET', prefix .. 'routes:' .. me, key) or 0) <= seen then
    call('HDEL', prefix .. 'routes:' .. me, key)
    setListening(me, key, false)
  end
end

function plan.survey(keys)
  planDelivery(keys, '')
end

function run.survey(keys, payload, toMe)
  return deliver(keys, payload, toMe, '')
end
