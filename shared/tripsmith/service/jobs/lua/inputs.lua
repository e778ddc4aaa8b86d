#!lua flags=no-writes
if not owned_job() then return nil end
return {
  redis.call('GET', key('request', args.id)),
  redis.call('GET', key('notes', args.id)),
  args.with_trip and stored_trip(args.id) or {false, false},
}
