#!lua flags=no-writes
-- One string, since a Python client reads that far quicker than hundreds of replies.
local markers = {}
for index, id in ipairs(args.ids) do
  local found = redis.call('HMGET', key('job', id), 'status', 'plan_version', 'progress')
  markers[index] = table.concat({found[1] or '', found[2] or '', found[3] or ''}, ' ')
end
return cjson.encode(markers)
