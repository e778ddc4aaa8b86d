#!lua flags=allow-oom
local job = leased_job()
if not job then return 0 end
store_report(job)
finish(job, args.status, args.error)
return 1
