-- Each receiver has an outbox of its own, so a slow one's backlog hides nobody else's webhook.

local function index_outbox(outbox)
  local due_ms = redis.call('ZRANGE', key('outbox', outbox), 0, 0, 'WITHSCORES')[2]
  if due_ms then
    redis.call('ZADD', key('outboxes'), due_ms, outbox)
  else
    redis.call('ZREM', key('outboxes'), outbox)
  end
end

-- A due time of false takes the job out of its outbox.
local function schedule_webhook(job, due_ms)
  update(job, {webhook_due_ms = due_ms})
  if due_ms then
    redis.call('ZADD', key('outbox', job.outbox), due_ms, job.id)
  else
    redis.call('ZREM', key('outbox', job.outbox), job.id)
  end
  index_outbox(job.outbox)
end

local function start_webhook(job)
  update(job, {
    webhook_status = 'pending', webhook_started_ms = now_ms, webhook_failures = 0,
    webhook_token = false,
  })
  schedule_webhook(job, now_ms)
  publish(WAITING_CHANNEL, 'webhook')
end
