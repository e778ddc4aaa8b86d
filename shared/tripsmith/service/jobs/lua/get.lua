local job = owned_job()
if not job then return nil end
return stored(job, args.with_result and tonumber(job.plan_version or 0) ~= args.known_version)
