local job = owned_job()
if not job then return refused('job_not_found') end
if job.outbox and job.finished_ms then start_webhook(job) end
return stored(job, true)
