local job = leased_job()
if not job then return 0 end
update(job, {attempts = job.attempts - 1})
requeue(job, 'shutdown')
return 1
