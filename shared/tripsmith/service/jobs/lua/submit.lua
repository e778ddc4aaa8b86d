#!lua
local job = args.record
local refusal = job.idempotency_key and repeated_job(job.idempotency_key, job.fingerprint) or refusal_of(job, 1)
if refusal then return refusal end
enqueue(job)
if job.idempotency_key then
  redis.call('SET', key('idempotency', args.client, job.idempotency_key), job.id)
end
return stored(job, true)
