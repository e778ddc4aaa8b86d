local trip = owned_trip()
if not trip then return refused('trip_not_found') end
local edits = redis.call('HVALS', key('edits', trip.id))
for number = oldest_version(trip), tonumber(trip.version) do drop_version(trip, number) end
for _, kind in ipairs({'kept', 'edits', 'events'}) do
  redis.call('UNLINK', key(kind, trip.id))
  charge(trip.client, kind .. ':' .. trip.id, 0)
end
for _, text in ipairs(edits) do
  local job = load(cjson.decode(text).id)
  if job then forget(job) end
end
if trip.idempotency_key then redis.call('DEL', key('trip_key', trip.client, trip.idempotency_key)) end
redis.call('ZREM', key('trips', trip.client), trip.id)
revoke_share(trip.id)
publish(CHANGED_CHANNEL, trip.id)
