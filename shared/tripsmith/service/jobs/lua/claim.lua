redis.call('HDEL', key('calls'), args.queue)
local id = next_job_id(args.queue)
if not id then return nil end

local job = load(id)
if not job.started_ms then observe('wait', now_ms - job.created_ms) end
take_turn(job.client, args.queue)
set_status(job, 'running')
update(job, {token = args.token, attempts = job.attempts + 1, started_ms = now_ms, worker = args.worker or false})
redis.call('ZADD', key('leases'), now_ms + args.lease_ms, id)
if job.length == 'long' then redis.call('HSET', key('long_solves'), id, 1) end
if redis.call('EXISTS', key('turns')) == 1 then publish(WAITING_CHANNEL, '') end
return stored_whole(job)
