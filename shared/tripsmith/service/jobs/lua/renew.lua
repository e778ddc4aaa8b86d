#!lua flags=allow-oom
local job = leased_job()
if not job then return 'lost' end
redis.call('ZADD', key('leases'), now_ms + args.lease_ms, job.id)
store_report(job)
if args.progress or payload ~= '' then announce_change(job) end
return job.cancelling and 'cancelled' or 'held'
