-- Adds `args.events`, each as [key, day, second], to those that a calendar may hold, and gives all.
local trip = owned_trip()
if not trip then return '[]' end
local before = redis.call('GET', key('events', trip.id))
local is_current, gone, texts = {}, {}, {}
for _, event in ipairs(args.events) do is_current[event[1]] = true end
for _, event in ipairs(cjson.decode(before)) do
  if not is_current[event[1]] then table.insert(gone, event) end
end
for index = math.max(1, #gone - args.most_gone + 1), #gone do table.insert(texts, cjson.encode(gone[index])) end
for _, event in ipairs(args.events) do table.insert(texts, cjson.encode(event)) end
local after = '[' .. table.concat(texts, ',') .. ']'
if after ~= before then write_events(trip, after) end
return after
