-- Stored values. They outlast an epoch, so they are written last, when nothing else can fail any more.

local staged = {}

local function valueOf(key)
  if staged[key] then
    return staged[key].value
  end
  return holds(prefix .. 'value:' .. key, 'string') and call('GET', prefix .. 'value:' .. key)
end

local function writeValues()
  for key, change in pairs(staged) do
    if change.value then
      call('SET', prefix .. 'value:' .. key, change.value, 'PX', lifetimeOf(change.lifetime))
    else
      call('UNLINK', prefix .. 'value:' .. key)
    end
  end
end

function run.get(key)
  return { valueOf(key) }
end

grows.put = true

function run.put(key, value, lifetime)
  staged[key] = { value = value, lifetime = lifetime }
end

grows.claimValue = true

function run.claimValue(key, value, lifetime)
  local before = valueOf(key)
  if not before then
    run.put(key, value, lifetime)
  end
  return { before }
end

function run.renew(key, lifetime)
  local value = valueOf(key)
  if value then
    run.put(key, value, lifetime)
  end
  return { value }
end

function run.take(key)
  local value = valueOf(key)
  staged[key] = { value = false }
  return { value }
end
