#!lua
-- With a job that is to make its first plan, or else with that plan.
local trip, job, result = args.trip, args.record, ARGV[7]
local refusal = trip.idempotency_key and repeated_trip(trip.idempotency_key, trip.fingerprint)
  or job and refusal_of(job, 2)
  or lacks_matrix() and 'send_matrix'
  or over_quota(args.client, record_bytes(trip) + input_bytes() + #result + #args.events, args.max_bytes)
if refusal then return refusal end

local line = key('trips', args.client)
update(trip, trip, 'kept')
update_trip(trip, {
  format = RECORD_FORMAT, client = args.client, position = next_position(line), version = job and 0 or 1,
  edits = 0, settled = 0, created_ms = now_ms, updated_ms = now_ms,
})
redis.call('ZADD', line, trip.position, trip.id)
if trip.idempotency_key then redis.call('SET', key('trip_key', args.client, trip.idempotency_key), trip.id) end
store_shared_inputs()
store_version(trip, trip.version, {
  result = result, trip = inputs.trip, request = inputs.request, matrix = args.matrix, rows = args.rows,
})
write_events(trip, args.events)
if job then start_edit(trip, job) end
local link = args.takes_link_of and owned_share(args.takes_link_of)
if link and not link[4] then
  local digest = redis.call('HGET', key('share', args.takes_link_of), 'digest')
  revoke_share(args.takes_link_of)
  store_share(trip.id, {token = link[2], digest = digest, expires_ms = link[3], follows = 1})
end
return stored_trip(trip)
