#!lua flags=allow-oom
-- keys: replicas
-- A promoted replica must not inherit the note, and a lower count waits for the higher to expire.
keep_in_memory_only()
if args.count >= tonumber(redis.call('GET', key('replicas')) or 0) then
  redis.call('SET', key('replicas'), args.count, 'PX', args.for_ms)
end
