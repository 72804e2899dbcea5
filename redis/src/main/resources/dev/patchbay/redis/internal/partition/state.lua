-- What the parts of the batch script share. ARGV[1] is MessagePack:
--   [node, epoch, batch number, inbox position, inbox bytes consumed, highest offset seen, operations]

local me, epoch, batch, position, consumed, seenTop, operations = unpack(cmsgpack.unpack(ARGV[1]))

-- The fields of the meta hash. They are read before anything else, and written back after everything else.
local state = {}

-- Whether Redis is above its memory limit.
local full = false

-- The operations by name. Before anything is written, plan finds the keys that one needs. Then run runs it, and what
-- that returns is sent to this node as its result. Those in grows are refused by a full Redis.
local plan, run, grows = {}, {}, {}

local DAMAGED = 'DAMAGED '

local function expect(condition, otherwise)
  if not condition then
    error(DAMAGED .. otherwise, 0)
  end
end

local function readState()
  local found = call('HMGET', metaKey, 'epoch', 'top', 'base', 'marked', 'unmarked', 'stamp', 'roster', 'burials', 'sweeps', 'cursor')
  state.epoch = found[1]
  state.top = tonumber(found[2])
  state.base = tonumber(found[3])
  -- A node of the first release marks no changes in the index. Up to this offset, one may have written.
  state.unmarked = tonumber(found[4]) == state.top and tonumber(found[5]) or state.top
  -- Each of its batches writes the top again, without the zero that this script puts before it.
  state.firstReleaseRan = found[2] and string.sub(found[2], 1, 1) ~= '0'
  state.stamp = found[6]
  state.roster = found[7] or ''
  state.burials = tonumber(found[8]) or 0
  state.sweeps = tonumber(found[9]) or 0
  state.cursor = found[10] or '0'
end

local function writeState()
  local top = whole(state.top)
  call('HSET', metaKey, 'top', '0' .. top, 'marked', top, 'unmarked', whole(state.unmarked), 'stamp', stamp,
    'roster', state.roster, 'burials', state.burials, 'sweeps', state.sweeps, 'cursor', state.cursor)
  call('HSET', listenersKey, 'stamp', stamp)
end
