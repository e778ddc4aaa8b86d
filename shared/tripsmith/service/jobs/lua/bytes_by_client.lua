#!lua flags=no-writes
-- keys: bytes
return redis.call('HGETALL', key('bytes'))
