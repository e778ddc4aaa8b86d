redis.call('HDEL', key('catalog-summaries', args.client), payload)
return redis.call('HDEL', key('catalogs', args.client), payload)
