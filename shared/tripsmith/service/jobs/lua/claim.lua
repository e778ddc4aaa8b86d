#!lua flags=allow-oom
local job = load(args.id)
if not job or job.status ~= 'queued' or tonumber(job.format) > RECORD_FORMAT then return nil end

-- A backlog's next message was sent before a newcomer's. If it is long it steps back, but only
-- once, so that a stream of newcomers cannot starve it.
if job.length == 'long' and not job.stepped_back then
  local turn_ms = redis.call('ZSCORE', key('turns'), job.client)
  if turn_ms and redis.call('ZCOUNT', key('turns'), '-inf', '(' .. turn_ms) > 0 then
    update(job, {stepped_back = 1})
    send_message(job, SOLVE_QUEUE)
    return nil
  end
end

if not job.started_ms then observe('wait', now_ms - job.created_ms) end
redis.call('ZADD', key('turns'), now_ms, job.client)
set_status(job, 'running')
update(job, {token = args.token, attempts = job.attempts + 1, started_ms = now_ms})
update(job, {worker = args.worker or false})
redis.call('ZADD', key('leases'), now_ms + args.lease_ms, job.id)
if job.length == 'long' then
  redis.call('HSET', key('long_solves'), job.id, job.client)
  -- Short jobs that were waiting for this very process now belong in the express queue.
  for _, client in ipairs(waiting_clients()) do wake(client) end
end
local request = redis.call('GET', key('request', job.id))
local notes = redis.call('GET', key('notes', job.id))
return {redis.call('HGETALL', key('job', job.id)), stored_trip(job.id), request, notes}
