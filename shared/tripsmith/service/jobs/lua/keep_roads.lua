#!lua
keep_in_memory_only()
local index = key('roads')
redis.call('SET', key('roads', args.name), payload, 'EX', args.seconds)
redis.call('ZADD', index, now_ms, args.name)
redis.call('EXPIRE', index, args.seconds)
if redis.call('ZCARD', index) > args.most then
  redis.call('UNLINK', key('roads', redis.call('ZPOPMIN', index)[1]))
end
