#!lua flags=allow-oom
-- A bucket that holds a minute's requests, stored as "<requests used> <when>".
keep_in_memory_only()
local bucket, per_ms = key('throttle', args.client), args.per_minute / 60000
local used, used_ms = (redis.call('GET', bucket) or '0 0'):match('(%S+) (%S+)')
used = math.max(0, used - math.max(0, now_ms - used_ms) * per_ms) + 1
if used > args.per_minute then return math.ceil((used - args.per_minute) / per_ms) end
redis.call('SET', bucket, used .. ' ' .. now_ms, 'PX', 60000)
return 0
