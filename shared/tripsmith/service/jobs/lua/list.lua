#!lua flags=no-writes
local line = key('jobs', args.client, args.status)
return stored_records(redis.call('ZRANGE', line, args.start, '-inf', 'BYSCORE', 'REV', 'LIMIT', 0, args.limit))
