-- The keys, all under PREFIX:
--   job:ID                  hash    the record
--   trip:ID, result:ID      string  the large parts, compressed
--   request:ID, notes:ID    string  the request as sent, and a revision's notes
--   matrix:DIGEST           string  travel times, or a catalog's copy, that jobs and trips share
--   matrix_of               hash    job -> the digest of its matrix
--   matrix_users:DIGEST     hash    client -> how many of its jobs and versions use it
--   charges:CLIENT, bytes   hash    item -> its size, and client -> the sum of them
--   jobs:CLIENT:STATUS      zset    ids by position; `all` has every status
--   idempotency:CLIENT:KEY  string  the id of the job that the key made
--   jobs:CLIENT:urgent      zset    the queued ones that go first; `short` has the other brief ones
--   jobs:CLIENT:behind      zset    queued edits that wait for an earlier one, and are in no other line
--   turns                   zset    clients with queued jobs, by since when
--   leases                  zset    running jobs, by when their lease ends
--   long_solves             hash    running long jobs
--   calls                   hash    Celery's queue -> when its message was last seen
--   finished                zset    finished jobs, by when
--   outbox:CLIENT:RECEIVER  zset    jobs whose webhook is pending, by when it is due
--   outboxes                zset    outboxes, by their earliest due time
--   processes               zset    worker processes, by when they count as gone
--   replicas                string  how many are connected, or were a moment ago
--   throttle:CLIENT         string  the client's rate limit
--   roads:DIGEST, roads     string  a block of road times, and a zset of them by age
--   counters                hash    totals for /metrics, and each client's last turn

local JOB_PARTS = {'result', 'trip', 'request', 'notes'}

local args, payload = cjson.decode(ARGV[1]), ARGV[2]
local clock = redis.call('TIME')
local now_ms = clock[1] * 1000 + math.floor(clock[2] / 1000)

local function key(...)
  return PREFIX .. table.concat({...}, ':')
end

-- A reply that is raised. refusals.py has the codes.
local function refused(code, ...)
  return {'refused', code, ...}
end

-- A job's record, unless `kind` names another.
local function load(id, kind)
  local flat, record = redis.call('HGETALL', key(kind or 'job', id)), {}
  for index = 1, #flat, 2 do record[flat[index]] = flat[index + 1] end
  return record.id and record or nil
end

-- A value of false removes the field.
local function update(record, changes, kind)
  local name, flat = key(kind or 'job', record.id), {}
  for field, value in pairs(changes) do
    if value then
      flat[#flat + 1], flat[#flat + 2] = field, value
    elseif record[field] then
      redis.call('HDEL', name, field)
    end
    record[field] = value or nil
  end
  if #flat > 0 then redis.call('HSET', name, unpack(flat)) end
end

local function owned_job()
  local job = load(args.id)
  return job and job.client == args.client and job or nil
end

local function leased_job()
  local job = load(args.id)
  return job and job.token == args.token and job or nil
end

-- A reply for `read_stored`, which reads one JSON text far quicker than a list of fields.
local function stored(job, with_result)
  return {cjson.encode(job), with_result and redis.call('GET', key('result', job.id))}
end

local function stored_whole(job)
  local reply = stored(job)
  for index, part in ipairs(JOB_PARTS) do reply[index + 1] = redis.call('GET', key(part, job.id)) end
  local digest = redis.call('HGET', key('matrix_of'), job.id)
  if digest then table.insert(reply, redis.call('GET', key('matrix', digest))) end
  return reply
end

local function stored_records(ids)
  local replies = {}
  for _, id in ipairs(ids) do
    local job = load(id)
    if job then table.insert(replies, stored(job)) end
  end
  return replies
end

local function has_metadata(name)
  local is_read, metadata = pcall(cjson.decode, redis.call('HGET', name, 'metadata'))
  if not is_read or type(metadata) ~= 'table' then return false end
  for field, wanted in pairs(args.metadata) do
    local value = metadata[field]
    if type(value) == 'boolean' then value = tostring(value) end
    if value ~= (type(value) == 'number' and tonumber(wanted) or wanted) then return false end
  end
  return true
end

-- The newest ids of a line that have `args.metadata`, and the position to go on from if only a part
-- of it was searched: Redis does nothing else meanwhile.
local function newest_in(line, kind)
  local most = args.metadata and 2000 or args.limit
  local ids, found = redis.call('ZRANGE', line, args.start, '-inf', 'BYSCORE', 'REV', 'LIMIT', 0, most), {}
  for _, id in ipairs(ids) do
    if not args.metadata or has_metadata(key(kind, id)) then table.insert(found, id) end
    if #found == args.limit then return found, false end
  end
  return found, #ids == most and redis.call('HGET', key(kind, ids[most]), 'position')
end

local function next_position(line)
  return math.max(now_ms, (redis.call('ZRANGE', line, -1, -1, 'WITHSCORES')[2] or 0) + 1)
end

local function repeated_job(idempotency_key, fingerprint)
  local id = redis.call('GET', key('idempotency', args.client, idempotency_key))
  local job = id and load(id)
  if not job then return nil end
  return job.fingerprint == fingerprint and stored(job, true) or refused('idempotency_key_reused')
end

-- Listeners also look for themselves, so a refusal must not stop a script halfway.
local function publish(channel, text)
  redis.pcall('PUBLISH', channel, text)
end

local function count(counter, amount)
  return redis.call('HINCRBY', key('counters'), counter, amount or 1)
end

-- Bucket k counts times up to 125 ms * 2^k.
local function observe(histogram, milliseconds)
  local bucket = 0
  while milliseconds > 125 * 2 ^ bucket do bucket = bucket + 1 end
  count(histogram .. ':' .. bucket)
  count(histogram .. ':count')
  count(histogram .. ':ms', math.max(milliseconds, 0))
end

-- For what is not worth a write to disk, which would make every poll wait for one.
local function keep_in_memory_only()
  if redis.set_repl then redis.set_repl(redis.REPL_NONE) end
end
