#!lua flags=no-writes
local job = owned_job()
if not job then return nil end
return {
  redis.call('GET', key('request', args.id)),
  redis.call('GET', key('notes', args.id)),
  args.with_trip and stored_trip(args.id) or {redis.call('GET', key('trip', args.id)), false},
  redis.call('GET', key('result', args.id)),
  {job.webhook_url or false, job.webhook_secret or false},
}
