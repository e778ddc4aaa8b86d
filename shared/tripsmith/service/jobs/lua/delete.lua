local job = owned_job()
if not job then return refused('job_not_found') end
revoke_share(job.id)
forget(job)
