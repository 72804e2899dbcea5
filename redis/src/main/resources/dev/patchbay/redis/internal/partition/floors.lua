-- Floors: offsets after which nothing has been dropped. Beside the journal's own, two sorted sets have those of the
-- routes and the namespaces that lost something last. The lowest score holds for all that are not in a set. A set counts
-- only while NEWEST has the journal's floor, which it has not if it was lost, or a node of the first release has trimmed.

local MAX_FLOORS = 10000
local OLDEST, NEWEST = '\0oldest', '\0newest'

local function namespaceOf(key)
  return string.sub(key, 1, string.find(key, '\0', 1, true) - 1)
end

local function journalFloor(name)
  return tonumber(call('HGET', metaKey, 'floor:' .. name) or state.base)
end

local function floorIn(set, member, floor)
  if tonumber(call('ZSCORE', set, NEWEST)) ~= floor then
    return floor
  end
  return tonumber(call('ZSCORE', set, member) or call('ZRANGE', set, 0, 0, 'WITHSCORES')[2])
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
  if tonumber(call('ZSCORE', set, NEWEST)) ~= before then
    call('UNLINK', set)
    call('ZADD', set, whole(before), OLDEST)
  end
  for member, offset in pairs(floors) do
    call('ZADD', set, offset, member)
  end
  call('ZREMRANGEBYRANK', set, 0, -MAX_FLOORS - 1)
  call('ZADD', set, after, NEWEST)
  call('PEXPIRE', set, lifetimeOf(keep))
end
