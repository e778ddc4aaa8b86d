#!lua flags=no-writes
-- keys: processes
return redis.call('ZRANGE', key('processes'), now_ms, '+inf', 'BYSCORE')
