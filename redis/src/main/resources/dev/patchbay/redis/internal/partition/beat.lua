-- A node's heartbeat, which also does the partition's housekeeping.

local keepByJournal = {}

-- The timeout is 0 from a node that has only just reached Redis: the others may be on their way back too.
function plan.beat(timeout)
  local heard = timeout > 0 and call('HGETALL', nodesKey) or {}
  for i = 1, #heard, 2 do
    if now - heard[i + 1] > timeout then
      planEviction(heard[i])
    end
  end
  local kept = call('HGETALL', journalsKey)
  for i = 1, #kept, 2 do
    planJournal(kept[i])
    keepByJournal[kept[i]] = tonumber(kept[i + 1])
  end
end

function run.beat()
  for name, keep in pairs(keepByJournal) do
    trim(name, 0, math.huge, keep)
  end
  sweepListeners()
end
