#!lua
-- The request is the edit as it was ordered. The other inputs are what it makes of version `base`.
local trip, job = owned_trip(), args.record
if not trip then return refused('trip_not_found') end
for _, text in ipairs(args.edit.key and redis.call('HVALS', key('edits', trip.id)) or {}) do
  local earlier = cjson.decode(text)
  if earlier.key == args.edit.key then
    return earlier.fingerprint == args.edit.fingerprint and {earlier.id, stored_trip(trip)} or refused('idempotency_key_reused')
  end
end
local version = not trip.pending and tonumber(trip.version)
if args.expected and args.expected ~= version then return refused('version_mismatch') end
if trip.edits - trip.settled >= args.most_waiting then return refused('too_many_edits') end
if args.base == version then
  inputs.request = ''
else
  inputs.trip, inputs.notes, args.matrix, args.rows = '', '', nil, nil
end
local refusal = refusal_of(job, 1)
if refusal then return refusal end
start_edit(trip, job)
return {job.id, stored_trip(trip)}
