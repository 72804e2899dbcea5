-- Sessions. One from an earlier epoch counts as gone, and so does a key of another type.

local function ownerOf(key)
  if not holds(prefix .. 'session:' .. key, 'hash') then
    call('UNLINK', prefix .. 'session:' .. key)
    return false
  end
  local found = call('HMGET', prefix .. 'session:' .. key, 'epoch', 'owner')
  return found[1] == epoch and found[2]
end

local function store(key, owner, data, lifetime)
  call('HSET', prefix .. 'session:' .. key, 'epoch', epoch, 'owner', owner, 'data', data)
  call('PEXPIRE', prefix .. 'session:' .. key, lifetimeOf(lifetime))
end

function run.load(key)
  return ownerOf(key) and call('HMGET', prefix .. 'session:' .. key, 'data', 'start') or {}
end

grows.open = true

function run.open(key, owner, data, lifetime, keys)
  call('HSET', prefix .. 'session:' .. key, 'start', whole(state.top))
  store(key, owner, data, lifetime)
  for _, routed in ipairs(keys) do
    route(me, routed)
  end
  return { state.top }
end

function plan.claim(_, _, _, _, _, client, _, name)
  planDelivery({ client }, '')
  planJournal(name)
end

function run.claim(key, owner, data, lifetime, keys, client, replace, name, from)
  local former = ownerOf(key)
  if not former then
    return { '' }
  end
  store(key, owner, data, lifetime)
  deliver({ client }, replace, true, '')
  local changes, dropped = missed(name, from, keys)
  if not changes then
    return { former }
  end
  for _, routed in ipairs(keys) do
    route(me, routed)
  end
  return { former, state.top, changes, dropped }
end

function run.save(key, owner, data, lifetime, revive)
  local current = ownerOf(key)
  if current == owner or (revive and not current and not full) then
    store(key, owner, data, lifetime)
  end
  return { state.top }
end

function run.finish(key, owner)
  if ownerOf(key) == owner then
    call('UNLINK', prefix .. 'session:' .. key)
  end
end
