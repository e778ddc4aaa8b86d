#!lua flags=no-writes
local job = owned_job()
return job and {stored_whole(job, args.with_matrix), job.webhook_url, job.webhook_secret}
