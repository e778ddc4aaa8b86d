local BATCH, LOOK_AGAIN_MS = 200, 5000
local cutoff_ms = now_ms - args.ttl_ms
local ids = redis.call('ZRANGE', key('finished'), '-inf', cutoff_ms, 'BYSCORE', 'LIMIT', 0, BATCH)
for _, id in ipairs(ids) do
  local job = load(id)
  if not job then
    redis.call('ZREM', key('finished'), id)
  elseif job.webhook_status == 'pending' then
    -- The webhook is still owed, and its body is the job.
    redis.call('ZADD', key('finished'), cutoff_ms + LOOK_AGAIN_MS, id)
  else
    forget(job)
  end
end
return #ids
