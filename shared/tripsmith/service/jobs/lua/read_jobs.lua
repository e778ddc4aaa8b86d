#!lua flags=no-writes
local records = {}
for _, id in ipairs(args.ids) do table.insert(records, redis.call('HGETALL', key('job', id))) end
return records
