-- Finds what a session has missed, a page at a time.

-- The first offsets under a route in a range, or with a count of -1 all.
local function offsetsUnder(name, key, after, through, count)
  local start, offsets = key .. '\0', {}
  local members = call('ZRANGEBYLEX', prefix .. 'index:' .. name, '(' .. start .. whole(after), '[' .. start .. whole(through), 'LIMIT', 0, count)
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

-- The changes after an offset under these routes, and under the rooms that they join, which it adds to the routes. Then
-- an offset after which the given routes have lost no event. Nil if a change is gone.
local function missed(name, from, keys)
  if from < state.base then
    return nil
  end
  local floor, mark = journalFloor(name), from >= state.unmarked and CHANGE or ''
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
    for _, offset in ipairs((offsetsUnder(name, key .. mark, from, state.top, -1))) do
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

plan.page = planJournal
plan.entries = planJournal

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
