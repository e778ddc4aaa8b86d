-- Gives `client` a batch of the jobs and trips of `former`, and with the last batch all else that it owns.
local BATCH = 200
local client, former = args.client, args.former

local function move_charge(item)
  charge(client, item, charged_bytes(former, item))
  charge(former, item, 0)
end

-- Pages of a list are cut by position, so no two in a line may share one.
local function free_position(line, record)
  local position = tonumber(record.position)
  while redis.call('ZCOUNT', line, position, position) > 0 do position = position + 1 end
  return position
end

local function move_key(record, keys, kind)
  if not record.idempotency_key then return end
  redis.call('DEL', key(keys, former, record.idempotency_key))
  if not redis.call('SET', key(keys, client, record.idempotency_key), record.id, 'NX') then
    update(record, {idempotency_key = false}, kind)
  end
end

local function move_trip(trip)
  redis.call('ZREM', key('trips', former), trip.id)
  update(trip, {client = client, position = free_position(key('trips', client), trip)}, 'kept')
  redis.call('ZADD', key('trips', client), trip.position, trip.id)
  move_key(trip, 'trip_key', 'kept')
  for _, kind in ipairs({'kept:', 'edits:', 'events:'}) do move_charge(kind .. trip.id) end
  for number = oldest_version(trip), tonumber(trip.version) do
    move_charge('version:' .. trip.id .. ':' .. number)
    count_version_users(trip, number, client, 1)
    count_version_users(trip, number, former, -1)
  end
end

local function move_job(job)
  local position = free_position(key('jobs', client, 'all'), job)
  leave_lines(job)
  redis.call('ZREM', key('jobs', former, 'all'), job.id)
  update(job, {client = client, position = position})
  redis.call('ZADD', key('jobs', client, 'all'), position, job.id)
  join_lines(job)
  move_key(job, 'idempotency', 'job')
  move_charge('job:' .. job.id)
  for _, digest in ipairs({redis.call('HGET', key('matrix_of'), job.id) or '', job.rows}) do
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
local trip_ids = redis.call('ZRANGE', key('trips', former), 0, BATCH / 10)
for _, id in ipairs(trip_ids) do move_trip(load(id, 'kept')) end
if #ids + #trip_ids > 0 then return {#ids, #trip_ids, catalogs} end
for _, item in ipairs(redis.call('HKEYS', key('charges', former))) do move_charge(item) end
for _, name in ipairs(redis.call('HKEYS', key('catalogs', former))) do
  table.insert(catalogs, move_catalog(name))
end
redis.call('UNLINK', key('catalogs', former), key('catalog-summaries', former))
return {0, 0, catalogs}
