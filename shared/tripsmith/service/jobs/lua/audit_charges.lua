#!lua flags=allow-oom
local page = redis.call('HSCAN', key('charges', args.client), args.cursor, 'COUNT', 200)
for index = 1, #page[2], 2 do
  local item = page[2][index]
  if redis.call('EXISTS', key(item)) == 0 then
    local id = item:match('^job:(.*)')
    if id then release_job(args.client, id) else charge(args.client, item, 0) end
  end
end
return page[1]
