-- queued <-> running -> succeeded | failed | cancelled, and queued -> cancelled.

local end_edit -- In trips.lua.

-- Those of its client's lists that a job is in by its status.
local function lines_of(job)
  if job.is_behind and job.status == 'queued' then return {'behind'} end
  local is_brief = job.status == 'queued' and job.length == 'short'
  return {job.status, is_brief and (job.urgent and 'urgent' or 'short') or nil}
end

local function leave_lines(job)
  for _, line in ipairs(lines_of(job)) do redis.call('ZREM', key('jobs', job.client, line), job.id) end
  if not oldest_in(job.client, 'queued') then redis.call('ZREM', key('turns'), job.client) end
end

local function join_lines(job)
  for _, line in ipairs(lines_of(job)) do
    redis.call('ZADD', key('jobs', job.client, line), job.position, job.id)
  end
  if job.status == 'queued' and not job.is_behind then
    redis.call('ZADD', key('turns'), 'NX', now_ms, job.client)
    publish(WAITING_CHANNEL, '')
  end
end

local function announce_change(job)
  publish(CHANGED_CHANNEL, job.id)
  if job.trip_id then publish(CHANGED_CHANNEL, job.trip_id) end
end

local function leave_status(job, status)
  leave_lines(job)
  redis.call('ZREM', key('leases'), job.id)
  redis.call('HDEL', key('long_solves'), job.id)
  update(job, {token = false})
  -- A start is announced by the first heartbeat, which a small job never has.
  if status ~= 'running' then announce_change(job) end
end

local function set_status(job, status)
  leave_status(job, status)
  update(job, {status = status})
  join_lines(job)
end

local function store_report(job)
  update(job, {progress = args.progress})
  if payload == '' then return end
  redis.call('SET', key('result', job.id), payload)
  update(job, {plan_version = (job.plan_version or 0) + 1})
  charge_job(job)
end

local function finish(job, status, error_json)
  if job.status == 'running' then observe('solve', now_ms - job.started_ms) end
  set_status(job, status)
  update(job, {finished_ms = now_ms, error = error_json})
  redis.call('ZADD', key('finished'), now_ms, job.id)
  if job.trip_id then end_edit(job) end
  charge_job(job)
  if job.outbox then start_webhook(job) end
  count('finished:' .. status)
end

local function requeue(job, reason)
  if job.cancelling then return finish(job, 'cancelled') end
  set_status(job, 'queued')
  count('requeued:' .. reason)
end

local function forget(job)
  leave_status(job)
  if job.trip_id and not job.finished_ms then end_edit(job) end
  count_matrix_users(job.client, job.rows, -1)
  if job.outbox then schedule_webhook(job, false) end
  if job.idempotency_key then
    redis.call('DEL', key('idempotency', job.client, job.idempotency_key))
  end
  redis.call('ZREM', key('jobs', job.client, 'all'), job.id)
  redis.call('ZREM', key('finished'), job.id)
  redis.call('UNLINK', key('job', job.id))
  release_job(job.client, job.id)
end
