-- Adds a node to one partition. KEYS[1] is the partition's meta hash.
-- ARGV: node id, format version, number of partitions, the epoch to use if the partition is new.
-- Returns the partition's epoch, format version and number of partitions. The node is added only if the last two match.
local meta = KEYS[1]
local prefix = string.sub(meta, 1, -5)
local time = redis.call('TIME')

if redis.call('EXISTS', meta) == 0 then
  -- Offsets begin at the time in microseconds, so that those of an earlier epoch are lower.
  local base = time[1] .. string.format('%06d', time[2])
  redis.call('HSET', meta, 'epoch', ARGV[4], 'format', ARGV[2], 'partitions', ARGV[3], 'base', base, 'top', base)
end

local found = redis.call('HMGET', meta, 'epoch', 'format', 'partitions')
if found[2] == ARGV[2] and found[3] == ARGV[3] then
  redis.call('HSET', prefix .. 'nodes', ARGV[1], time[1] .. string.format('%03d', time[2] / 1000))
  redis.call('HSET', prefix .. 'node:' .. ARGV[1], 'batch', 0, 'written', 0, 'bytes', 0, 'consumed', 0)
end
return found
