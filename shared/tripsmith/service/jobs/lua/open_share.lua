local id = redis.call('GET', key('link', args.digest))
if not id then return nil end
local share = redis.call('HMGET', key('share', id), 'digest', 'format', 'result', 'planned_ms')
if share[1] ~= args.digest then return nil end
return share[3] and {share[2], share[3], share[4]} or {redis.call('HGET', key('kept', id), 'client'), id}
