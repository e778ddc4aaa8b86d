-- What a client stores is charged to it item by item. An item is a key's name less the PREFIX.

local RECORD_BYTES = 1200 -- About what a job's hash, keys and index entries take.

local function charged_bytes(client, item)
  return tonumber(redis.call('HGET', key('charges', client), item) or 0)
end

local function owns(client, item)
  return charged_bytes(client, item) > 0
end

-- Replaces the item's earlier charge, so 0 releases it.
local function charge(client, item, bytes)
  local growth = bytes - charged_bytes(client, item)
  if growth == 0 then return end
  if bytes > 0 then
    redis.call('HSET', key('charges', client), item, bytes)
  else
    redis.call('HDEL', key('charges', client), item)
  end
  if redis.call('HINCRBY', key('bytes'), client, growth) <= 0 then
    redis.call('HDEL', key('bytes'), client)
  end
end

-- Nil if there is room.
local function over_quota(client, extra_bytes, quota_bytes)
  local used = tonumber(redis.call('HGET', key('bytes'), client) or 0)
  if used + extra_bytes > quota_bytes then return refused('quota_exceeded', used, extra_bytes, quota_bytes) end
end

local function record_bytes(job)
  return RECORD_BYTES + #job.metadata + #(job.webhook_url or '') + #(job.webhook_secret or '')
end

local function charge_job(job)
  local bytes = record_bytes(job)
  for _, part in ipairs(JOB_PARTS) do bytes = bytes + redis.call('STRLEN', key(part, job.id)) end
  charge(job.client, 'job:' .. job.id, bytes)
end

-- A matrix is charged once to each client that has jobs using it, and goes with the last of them.
local function count_matrix_users(client, digest, change)
  if not digest or digest == '' then return end
  local item, users = 'matrix:' .. digest, key('matrix_users', digest)
  if redis.call('HINCRBY', users, client, change) > 0 then
    return charge(client, item, redis.call('STRLEN', key(item)))
  end
  redis.call('HDEL', users, client)
  charge(client, item, 0)
  if redis.call('EXISTS', users) == 0 then redis.call('UNLINK', key(item)) end
end

local function release_job(client, id)
  for _, part in ipairs(JOB_PARTS) do redis.call('UNLINK', key(part, id)) end
  charge(client, 'job:' .. id, 0)
  count_matrix_users(client, redis.call('HGET', key('matrix_of'), id), -1)
  redis.call('HDEL', key('matrix_of'), id)
end
