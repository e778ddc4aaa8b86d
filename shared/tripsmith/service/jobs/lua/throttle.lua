-- A bucket that holds a minute's requests, stored as "<requests used> <when>".
keep_in_memory_only()
local bucket, per_ms = key('throttle', args.client), args.per_minute / 60000
local used, used_ms = (redis.call('GET', bucket) or '0 0'):match('(%S+) (%S+)')
used = math.max(0, used - math.max(0, now_ms - used_ms) * per_ms) + args.uncounted
local excess = math.max(used + 1 - args.per_minute, 0)
redis.call('SET', bucket, used + (excess > 0 and 0 or 1) .. ' ' .. now_ms, 'PX', 60000)
return math.ceil(excess / per_ms)
