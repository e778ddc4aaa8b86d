local job = owned_job()
return job and {stored_whole(job), job.webhook_url, job.webhook_secret} or refused('job_not_found')
