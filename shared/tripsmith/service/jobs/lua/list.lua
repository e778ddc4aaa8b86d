#!lua flags=no-writes
local index, records = key('jobs', args.client, args.status), {}
local ids = redis.call('ZRANGE', index, args.start, '-inf', 'BYSCORE', 'REV', 'LIMIT', 0, args.limit)
for _, id in ipairs(ids) do table.insert(records, redis.call('HGETALL', key('job', id))) end
return records
