-- How many must confirm a write: those connected, or for a while as many as there were before.
keep_in_memory_only()
local before = tonumber(redis.call('GET', key('replicas')) or 0)
if args.connected < before then
  redis.call('PEXPIRE', key('replicas'), args.missed_ms, 'NX')
elseif args.connected > 0 then
  redis.call('SET', key('replicas'), args.connected)
end
return math.max(args.connected, before)
