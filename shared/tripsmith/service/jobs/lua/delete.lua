#!lua flags=allow-oom
local job = owned_job()
if not job then return 0 end
revoke_share(job.id)
forget(job)
return 1
