#!lua flags=no-writes
-- keys: roads:{name}
return redis.call('GET', key('roads', args.name))
