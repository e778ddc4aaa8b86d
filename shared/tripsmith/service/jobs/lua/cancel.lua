local job = owned_job()
if not job then return refused('job_not_found') end
if job.status == 'running' and not args.force then
  update(job, {cancelling = 1})
elseif not job.finished_ms then
  store_report(job)
  finish(job, 'cancelled')
end
return stored(job, true)
