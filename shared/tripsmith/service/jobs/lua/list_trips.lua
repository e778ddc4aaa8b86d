-- As one JSON text, which is read far quicker than a thousand lists.
local ids, rest = newest_in(key('trips', args.client), 'kept')
local rows = {}
for index, id in ipairs(ids) do
  local row = redis.call('HMGET', key('kept', id), unpack(SUMMARY_FIELDS))
  local trip = {share = describe_share(id)}
  for column, field in ipairs(SUMMARY_FIELDS) do trip[field] = row[column] or nil end
  if trip.share then trip.share = {token = trip.share[2], expires_ms = trip.share[3] or nil} end
  rows[index] = cjson.encode(trip)
end
return {'[' .. table.concat(rows, ',') .. ']', rest}
