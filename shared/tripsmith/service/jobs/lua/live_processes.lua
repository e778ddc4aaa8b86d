#!lua flags=no-writes
return redis.call('ZRANGE', key('processes'), now_ms, '+inf', 'BYSCORE')
