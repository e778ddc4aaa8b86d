local queued = {}
for _, client in ipairs(waiting_clients()) do
  for _, id in ipairs(redis.call('ZRANGE', key('jobs', client, 'queued'), 0, -1)) do
    table.insert(queued, id)
  end
end
local finished = redis.call(
  'ZRANGE', key('finished'), '+inf', args.since_ms, 'BYSCORE', 'REV', 'LIMIT', 0, args.most)
return {now_ms, queued, redis.call('ZRANGE', key('leases'), 0, -1), finished}
