#!lua
local records, number, bytes = key('catalogs', args.client), 1, #payload
for _, other in ipairs(redis.call('HKEYS', records)) do
  if other ~= args.name then
    number, bytes = number + 1, bytes + redis.call('HSTRLEN', records, other)
  end
end
if number > args.most or bytes > args.megabytes * 2 ^ 20 then return refused('catalog_quota') end
redis.call('HSET', key('catalog-summaries', args.client), args.name, ARGV[3])
return redis.call('HSET', records, args.name, payload)
