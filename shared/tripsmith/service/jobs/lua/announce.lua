keep_in_memory_only()
redis.call('ZADD', key('processes'), now_ms + args.for_ms, args.name)
redis.call('ZREMRANGEBYSCORE', key('processes'), '-inf', now_ms)
