#!lua
local job, client = args.record, args.client
if job.idempotency_key then
  local earlier = repeated_job(job.idempotency_key, job.fingerprint)
  if earlier then return earlier end
end

local unfinished = redis.call('ZCARD', key('jobs', client, 'queued'))
  + redis.call('ZCARD', key('jobs', client, 'running'))
if unfinished >= args.limit then return nil end

local newest = redis.call('ZRANGE', key('jobs', client, 'all'), -1, -1, 'WITHSCORES')[2]
update(job, job)
update(job, {
  format = RECORD_FORMAT, client = client, status = 'queued', attempts = 0, created_ms = now_ms,
  position = math.max(now_ms, (newest or 0) + 1),
})
redis.call('SET', key('trip', job.id), payload)
redis.call('ZADD', key('jobs', client, 'all'), job.position, job.id)
if job.idempotency_key then
  redis.call('SET', key('idempotency', client, job.idempotency_key), job.id)
end
set_status(job, 'queued')
count('submitted')
return with_result(job.id)
