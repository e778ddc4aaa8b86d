local job = leased_job()
if not job then return 0 end
-- The spec again, in less room.
if ARGV[3] ~= '' then redis.call('SET', key('trip', job.id), ARGV[3]) end
store_report(job)
finish(job, args.status, args.error)
return 1
