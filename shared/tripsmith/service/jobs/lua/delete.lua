#!lua flags=allow-oom
local job = owned_job()
if not job then return 0 end
forget(job)
redis.call('PUBLISH', FINISHED_CHANNEL, job.id)
return 1
