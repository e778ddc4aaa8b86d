-- The webhook stays in its outbox, due again once this attempt must be over, in case the sender dies.
local outbox = key('outbox', args.outbox)
local id = redis.call('ZRANGE', outbox, '-inf', now_ms, 'BYSCORE', 'LIMIT', 0, 1)[1]
local job = id and load(id)
if not job then
  if id then redis.call('ZREM', outbox, id) end
  index_outbox(args.outbox)
  return nil
end
update(job, {webhook_token = args.token, webhook_attempts = (job.webhook_attempts or 0) + 1})
schedule_webhook(job, now_ms + args.lease_ms)
return {stored(job, true), job.webhook_url, job.webhook_secret, job.webhook_failures, now_ms - job.webhook_started_ms}
