local page = redis.call('HSCAN', key('charges', args.client), args.cursor, 'MATCH', 'share:*', 'COUNT', 2000)
local shares = {}
for index = 1, #page[2], 2 do
  shares[#shares + 1] = describe_share(page[2][index]:match('^share:(.*)'))
end
return {page[1], shares}
