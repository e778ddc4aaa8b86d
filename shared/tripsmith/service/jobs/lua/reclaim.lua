local reclaimed = {}
for _, id in ipairs(redis.call('ZRANGE', key('leases'), '-inf', now_ms, 'BYSCORE')) do
  local job = load(id)
  if not job then
    redis.call('ZREM', key('leases'), id)
  else
    if tonumber(job.attempts) >= args.max_attempts and not job.cancelling then
      finish(job, 'failed', args.error)
    else
      requeue(job, 'lease_expired')
    end
    table.insert(reclaimed, {id, job.status})
  end
end
return reclaimed
