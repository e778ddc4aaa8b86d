#!lua flags=allow-oom
local job = owned_job()
if not job then return 0 end
forget(job)
publish(FINISHED_CHANNEL, job.id)
return 1
