#!lua flags=no-writes
local queued, oldest_ms, pending = 0, 0, 0
for _, client in ipairs(waiting_clients()) do
  local job = load(oldest_in(client, 'queued') or '')
  queued = queued + redis.call('ZCARD', key('jobs', client, 'queued'))
  if job then oldest_ms = math.max(oldest_ms, now_ms - job.created_ms) end
end
for _, outbox in ipairs(redis.call('ZRANGE', key('outboxes'), 0, -1)) do
  pending = pending + redis.call('ZCARD', key('outbox', outbox))
end
local running = redis.call('ZCARD', key('leases'))
return {queued, running, oldest_ms, pending}
