local page = redis.call('HSCAN', key('charges', args.client), args.cursor, 'MATCH', 'share:*', 'COUNT', 200)
for index = 1, #page[2], 2 do
  if redis.call('EXISTS', key(page[2][index])) == 0 then charge(args.client, page[2][index], 0) end
end
return page[1]
