-- Runs one node's batch of operations on one partition: all of it, or nothing that anyone will see.
--
-- It first only reads: it checks that no key has been lost or replaced, and finds the keys that it needs. Damage, or any
-- error once it has begun to write, ends the epoch. Results go to the node's inbox, in order with deliveries.
--
-- Answers 'ok' or 'full' with the top offset and the burials, or 'reset' and why, if the node must register anew.

local writing = false

local function progress()
  return answer(full and 'full' or 'ok', whole(state.top), whole(state.burials))
end

-- Returns the answer if the batch is not to run.
local function checkSender()
  if state.epoch ~= epoch then
    return answer('reset', 'its data is not what this node last saw')
  end
  expect(state.top and state.top >= seenTop, 'it has gone back to an earlier state')
  local last, written = unpack(call('HMGET', prefix .. 'node:' .. me, 'batch', 'written'))
  if not last then
    local evicted = call('GET', prefix .. 'evicted:' .. me)
    expect(evicted, "a node's record is gone")
    local lastRun = tonumber(string.match(evicted, '^batch (%d+)$'))
    expect(not lastRun or batch <= lastRun + 1, 'it has lost a write that it had confirmed')
    return answer('reset', 'it has evicted this node')
  elseif batch <= tonumber(last) then
    return progress()
  end
  expect(batch == last + 1 and position <= tonumber(written), 'it has lost a write that it had confirmed')
end

local function prepare()
  expect(state.stamp and call('HGET', listenersKey, 'stamp') == state.stamp, 'the index of routes is gone or out of date')
  checkRoutes(me)
  readNodes()
  planInbox(me)
  if state.firstReleaseRan then
    indexForFirstRelease()
  end
  for _, operation in ipairs(operations) do
    local step = plan[operation[2]]
    if step then
      step(unpack(operation, 3))
    end
  end
  stopIfKeysLack()
  for _, inbox in ipairs(inboxes) do
    readInbox(inbox)
  end
  stopIfKeysLack()
  for name in pairs(journals) do
    checkJournal(name)
  end
end

-- Only a script's first write can be refused for lack of memory, and one that frees some never is. So the first here
-- finds out whether Redis is full, and the second lets the batch go on to trim the history if it is.
local function beginWriting()
  local wrote, failure = pcall(call, 'HSET', nodesKey, me, whole(now))
  full = not wrote and string.find(tostring(failure), 'OOM', 1, true) ~= nil
  if not (wrote or full) then
    error(failure, 0)
  end
  -- This also shows that the epoch could be ended.
  call('UNLINK', prefix .. 'evicted:' .. me)
  writing = true
  call('XTRIM', prefix .. 'inbox:' .. me, 'MINID', whole(position + 1))
  if full then
    call('HSET', nodesKey, me, whole(now))
  end
  call('HSET', prefix .. 'node:' .. me, 'batch', whole(batch), 'consumed', whole(consumed))
  call('HSET', prefix .. 'routes:' .. me, 'batch', whole(batch))
end

local function runOperations()
  for _, operation in ipairs(operations) do
    if full and grows[operation[2]] then
      tell(me, { 'refused', operation[1] })
    else
      local result = run[operation[2]](unpack(operation, 3))
      if result then
        tell(me, { 'result', operation[1], result })
      end
    end
  end
  tell(me, { 'done', batch })
end

local function finishWriting()
  writeListeners()
  writeJournals()
  writeState()
  if state.roster == '' then
    -- No node is left that would sweep the index, or keep it up to date.
    call('UNLINK', listenersKey)
    call('HDEL', metaKey, 'stamp')
  end
  for _, inbox in ipairs(inboxes) do
    if alive[inbox.node] then
      flush(inbox)
    end
  end
  writeValues()
end

-- Without the meta hash every session and history is void. The next node to register removes what is left.
local function endEpoch(why)
  call('UNLINK', metaKey)
  for _, inbox in ipairs(inboxes) do
    if inbox.isFlushed then
      call('UNLINK', prefix .. 'inbox:' .. inbox.node)
    end
  end
  return answer('reset', why)
end

local ran, result = pcall(function()
  readState()
  local early = checkSender()
  if early then
    return early
  end
  prepare()
  beginWriting()
  clearUnwrittenJournals()
  buryDoomed()
  runOperations()
  finishWriting()
  return progress()
end)
if ran then
  return result
end

local failure = tostring(result)
if failure == LACKS_KEYS then
  return answer(LACKS_KEYS)
elseif string.sub(failure, 1, #DAMAGED) == DAMAGED then
  return endEpoch(string.sub(failure, #DAMAGED + 1))
elseif writing or string.find(failure, 'WRONGTYPE', 1, true) or string.find(failure, '^user_script:') then
  -- Before the first write, these two mean that a key holds something else than this script put there.
  return endEpoch('a batch has failed: ' .. failure)
end
return redis.error_reply(failure)
