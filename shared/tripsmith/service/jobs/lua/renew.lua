local job = leased_job()
if not job then return 'lost' end
redis.call('ZADD', key('leases'), now_ms + args.lease_ms, job.id)
store_report(job)
announce_change(job)
return job.cancelling and 'cancelled' or 'held'
