#!lua flags=no-writes
-- keys: job:{id} result:{id}
if not owned_job() then return nil end
return args.with_result and with_result(args.id) or {redis.call('HGETALL', key('job', args.id))}
