return redis.call('ZRANGE', key('outboxes'), '-inf', now_ms, 'BYSCORE')
