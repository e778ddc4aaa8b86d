keep_in_memory_only()
redis.call('LPUSH', args.queue, payload)
