#!lua flags=no-writes
local job = owned_job()
if not job then return nil end
return {
  redis.call('GET', key('request', args.id)),
  redis.call('GET', key('notes', args.id)),
  args.with_trip and stored_trip(args.id) or {false, false},
  args.with_trip and redis.call('GET', key('result', args.id)) or false,
  {job.webhook_url or false, job.webhook_secret or false},
}
