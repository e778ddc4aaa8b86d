#!lua flags=allow-oom
-- Gives `client` a batch of the jobs of `former`, and with the last batch all else that it owns.
local BATCH = 200
local client, former = args.client, args.former

local function move_charge(item)
  charge(client, item, charged_bytes(former, item))
  charge(former, item, 0)
end

local function move_job(job)
  -- Pages of a list are cut by position, so no two of a client's jobs may share one.
  local position = tonumber(job.position)
  while redis.call('ZCOUNT', key('jobs', client, 'all'), position, position) > 0 do
    position = position + 1
  end
  leave_lines(job)
  redis.call('ZREM', key('jobs', former, 'all'), job.id)
  update(job, {client = client, position = position})
  redis.call('ZADD', key('jobs', client, 'all'), position, job.id)
  join_lines(job)
  if job.idempotency_key then
    redis.call('DEL', key('idempotency', former, job.idempotency_key))
    if not redis.call('SET', key('idempotency', client, job.idempotency_key), job.id, 'NX') then
      update(job, {idempotency_key = false})
    end
  end
  move_charge('job:' .. job.id)
  local digest = redis.call('HGET', key('matrix_of'), job.id)
  if digest then
    count_matrix_users(client, digest, 1)
    count_matrix_users(former, digest, -1)
  end
end

-- If the client has another catalog of that name, both are kept.
local function move_catalog(name)
  local record, kept_as = redis.call('HGET', key('catalogs', former), name), name
  local summary = cjson.decode(redis.call('HGET', key('catalog-summaries', former), name))
  local number = 1
  while (redis.call('HGET', key('catalogs', client), kept_as) or record) ~= record do
    number = number + 1
    kept_as = name:sub(1, 56) .. '-' .. number
  end
  summary.name = kept_as
  redis.call('HSET', key('catalogs', client), kept_as, record)
  redis.call('HSET', key('catalog-summaries', client), kept_as, cjson.encode(summary))
  return {name, kept_as}
end

local ids, catalogs = redis.call('ZRANGE', key('jobs', former, 'all'), 0, BATCH - 1), {}
for _, id in ipairs(ids) do
  local job = load(id)
  if job then move_job(job) else redis.call('ZREM', key('jobs', former, 'all'), id) end
end
if #ids > 0 then return {#ids, catalogs} end
for _, item in ipairs(redis.call('HKEYS', key('charges', former))) do move_charge(item) end
for _, name in ipairs(redis.call('HKEYS', key('catalogs', former))) do
  table.insert(catalogs, move_catalog(name))
end
redis.call('UNLINK', key('catalogs', former), key('catalog-summaries', former))
return {0, catalogs}
