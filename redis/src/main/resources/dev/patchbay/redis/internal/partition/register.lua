-- Adds a node to one partition, after beginning a new epoch if the present one cannot be trusted.
-- ARGV: node id, format version, number of partitions, the name for a new epoch, the highest offset that the node has
-- seen, an epoch that it knows to have lost data, and its former id.
-- Answers 'ok' with the epoch, the top offset and the burials, or says why the node cannot be added.

local me, format, partitions, freshEpoch, seen, doubted, former = unpack(ARGV)

local COMMANDS = 'exists get hdel hexists hget hgetall hincrby hkeys hmget hscan hset hsetnx pexpire set type unlink'
  .. ' xadd xrange xtrim zadd zrange zrangebylex zrem zremrangebyrank zscore'

-- A batch that is denied a command halfway ends the epoch for every node, so such a node must not get in.
local function deniedCommands()
  local denied = {}
  for command in string.gmatch(COMMANDS, '%S+') do
    if not redis.acl_check_cmd(command, metaKey) then
      table.insert(denied, '+' .. command)
    end
  end
  if not redis.acl_check_cmd('xread', 'STREAMS', metaKey, '0') then
    table.insert(denied, '+xread')
  end
  return table.concat(denied, ' ')
end

local function fieldsOf(key)
  return holds(key, 'hash') and call('HKEYS', key) or {}
end

-- With a new epoch everything goes. Otherwise only the nodes whose routes were in the index.
local function removeRemains(everything)
  local nodes, journals = {}, everything and fieldsOf(journalsKey) or {}
  for _, node in ipairs(fieldsOf(nodesKey)) do
    if everything or isIndexed(node) then
      table.insert(nodes, node)
      needAll(NODE_KINDS, node)
    end
  end
  for _, journal in ipairs(journals) do
    needAll(JOURNAL_KINDS, journal)
  end
  stopIfKeysLack()
  for _, node in ipairs(nodes) do
    unlinkAll(NODE_KINDS, node)
    call('HDEL', nodesKey, node)
  end
  for _, journal in ipairs(journals) do
    unlinkAll(JOURNAL_KINDS, journal)
  end
  call('UNLINK', listenersKey)
end

local function beginEpoch()
  removeRemains(true)
  for _, key in ipairs({ nodesKey, journalsKey, metaKey }) do
    call('UNLINK', key)
  end
  -- Offsets never go back, not even on a Redis whose clock is behind.
  local base = whole(math.max(tonumber(stamp), seen + 1))
  call('HSET', metaKey, 'epoch', freshEpoch, 'format', format, 'partitions', partitions, 'base', base, 'top', base)
end

local function register()
  if not redis.REDIS_VERSION_NUM then
    return answer('version')
  end
  local denied = deniedCommands()
  if denied ~= '' then
    return answer('denied', denied)
  end
  local found = holds(metaKey, 'hash') and call('HMGET', metaKey, 'format', 'partitions', 'epoch', 'top', 'stamp') or {}
  if found[1] and found[1] ~= format then
    return answer('format', found[1])
  elseif found[2] and found[2] ~= partitions then
    return answer('partitions', found[2])
  end

  needAll(NODE_KINDS, former)
  stopIfKeysLack()
  local trusted = found[3] and found[3] ~= doubted and (tonumber(found[4]) or -1) >= tonumber(seen)
    and (holds(nodesKey, 'hash') or holds(nodesKey, 'none'))
  if not trusted then
    beginEpoch()
  elseif not found[5] then
    removeRemains(false)
  end
  -- A script whose first write frees memory may go on in a full Redis. Only a node can trim the history that fills it.
  call('UNLINK', prefix .. 'evicted:' .. me)
  if call('HEXISTS', nodesKey, former) == 0 then
    unlinkAll({ 'node:', 'inbox:', 'routes:' }, former)
  end
  if not (trusted and found[5]) then
    call('HSET', metaKey, 'stamp', stamp, 'roster', '')
    call('HSET', listenersKey, 'stamp', stamp)
  end
  call('HSET', nodesKey, me, whole(now))
  call('HSET', prefix .. 'node:' .. me, 'batch', 0, 'written', 0, 'bytes', 0, 'consumed', 0, 'checked', 0)
  call('HSET', prefix .. 'routes:' .. me, 'batch', 0)
  return answer('ok', unpack(call('HMGET', metaKey, 'epoch', 'top', 'burials')))
end

local ran, result = pcall(register)
if ran then
  return result
end
return result == LACKS_KEYS and answer(LACKS_KEYS) or redis.error_reply(tostring(result))
