-- What an edit that had to wait makes of the version before it takes the place of its order.
local job = leased_job()
if not job then return nil end
if redis.call('EXISTS', key('trip', job.id)) == 0 then
  if lacks_matrix() then return 'send_matrix' end
  redis.call('UNLINK', key('request', job.id))
  update(job, {metadata = args.metadata})
  store_inputs(job)
end
return stored_whole(job)
