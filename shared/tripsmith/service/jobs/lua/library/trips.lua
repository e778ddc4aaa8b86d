-- A trip is a row of versions. Each edit is a job, and the step that ends the job makes the next
-- version and lets the next edit start. So an edit is applied once or not at all, and in its turn.
--   kept:ID          hash    the record; edits up to number `settled` have ended
--   version:ID:N     hash    what its job had: spec, request, result, and the digests of shared parts
--   edits:ID         hash    number -> the edit, as JSON
--   events:ID        string  those that a calendar may hold, as JSON
--   trips:CLIENT     zset    ids by position
--   trip_key:CLIENT:KEY  string  the id of the trip that the idempotency key made

local KEPT_VERSIONS, KEPT_EDITS, KEPT_JOBS = 50, 200, 10
local SUMMARY_FIELDS = {'id', 'position', 'version', 'label', 'metadata', 'pending', 'created_ms', 'updated_ms'}

local function owned_trip()
  local trip = load(args.id, 'kept')
  return trip and trip.client == args.client and trip or nil
end

local function update_trip(trip, changes)
  update(trip, changes, 'kept')
  charge(trip.client, 'kept:' .. trip.id, record_bytes(trip) + #trip.label)
  publish(CHANGED_CHANNEL, trip.id)
end

local function version_field(trip, number, field)
  return redis.call('HGET', key('version', trip.id, number), field)
end

local function count_version_users(trip, number, client, change)
  count_matrix_users(client, version_field(trip, number, 'matrix'), change)
  count_matrix_users(client, version_field(trip, number, 'rows'), change)
end

local function store_version(trip, number, parts)
  local item, bytes = 'version:' .. trip.id .. ':' .. number, 400
  parts.format = RECORD_FORMAT
  for part, value in pairs(parts) do
    if value and value ~= '' then
      redis.call('HSET', key(item), part, value)
      bytes = bytes + #tostring(value)
    end
  end
  charge(trip.client, item, bytes)
  count_version_users(trip, number, trip.client, 1)
end

local function drop_version(trip, number)
  count_version_users(trip, number, trip.client, -1)
  redis.call('UNLINK', key('version', trip.id, number))
  charge(trip.client, 'version:' .. trip.id .. ':' .. number, 0)
end

local function oldest_version(trip)
  return math.max(trip.version - KEPT_VERSIONS + 1, math.min(1, trip.version))
end

local function read_edit(trip, number)
  local text = redis.call('HGET', key('edits', trip.id), number)
  return text and cjson.decode(text)
end

-- An edit of nil is removed.
local function write_edit(trip, number, edit)
  local item, text = 'edits:' .. trip.id, edit and cjson.encode(edit) or ''
  local growth = #text - redis.call('HSTRLEN', key(item), number)
  if edit then redis.call('HSET', key(item), number, text) else redis.call('HDEL', key(item), number) end
  charge(trip.client, item, charged_bytes(trip.client, item) + growth)
end

local function write_events(trip, text)
  redis.call('SET', key('events', trip.id), text)
  charge(trip.client, 'events:' .. trip.id, #text)
end

local function start_edit(trip, job)
  local number = trip.edits + 1
  job.trip_id, job.edit_number, job.is_behind = trip.id, number, trip.pending and 1
  enqueue(job)
  args.edit.id, args.edit.number, args.edit.status = job.id, number, 'pending'
  write_edit(trip, number, args.edit)
  update_trip(trip, {edits = number, pending = trip.pending or job.id})
end

-- Undo and redo walk back and forth through the edits, although each makes a new version.
local function undo_and_redo(trip, restored)
  local now = trip.version
  if restored and restored == version_field(trip, now, 'undo') then
    return version_field(trip, restored, 'undo'), now
  elseif restored and restored == version_field(trip, now, 'redo') then
    return version_field(trip, restored, 'undo'), version_field(trip, restored, 'redo')
  end
  return now ~= '0' and now, false
end

local function apply_edit(trip, job)
  local number, parts = trip.version + 1, {matrix = redis.call('HGET', key('matrix_of'), job.id)}
  for _, part in ipairs({'result', 'trip', 'request'}) do parts[part] = redis.call('GET', key(part, job.id)) end
  parts.rows = job.rows or version_field(trip, job.restores or trip.version, 'rows')
  parts.undo, parts.redo = undo_and_redo(trip, job.restores)
  store_version(trip, number, parts)
  if number == 1 or number > KEPT_VERSIONS then drop_version(trip, math.max(number - KEPT_VERSIONS, 0)) end
  for _, field in ipairs(job.sets_webhook and {'webhook_url', 'webhook_secret', 'outbox'} or {}) do
    update_trip(trip, {[field] = job[field] or false})
  end
  update_trip(trip, {version = number, updated_ms = now_ms, label = args.label, metadata = job.metadata})
  update(job, {trip_version = number})
end

local function start_next_edit(trip)
  local number = trip.settled + 1
  local edit = read_edit(trip, number)
  while edit and edit.status ~= 'pending' do
    -- The next sweep forgets that job, unless its webhook is still owed.
    local old = read_edit(trip, number - KEPT_JOBS)
    if old then redis.call('ZADD', key('finished'), 'XX', 0, old.id) end
    write_edit(trip, number - KEPT_EDITS, nil)
    number = number + 1
    edit = read_edit(trip, number)
  end
  update_trip(trip, {settled = number - 1, pending = edit and edit.id})
  local job = edit and load(edit.id)
  if job and job.is_behind then
    leave_lines(job)
    update(job, {is_behind = false})
    join_lines(job)
  end
end

-- A first plan counts however its job ended, since there is no other to go back to.
function end_edit(job)
  local trip = load(job.trip_id, 'kept')
  if not trip then return end
  local edit = read_edit(trip, job.edit_number)
  if job.status == 'succeeded' or (edit.kind == 'plan' and job.finished_ms and job.plan_version) then
    apply_edit(trip, job)
  end
  if job.finished_ms and not job.sets_webhook then
    update(job, {webhook_url = trip.webhook_url, webhook_secret = trip.webhook_secret, outbox = trip.outbox})
  end
  edit.status = ({succeeded = 'applied', failed = 'failed'})[job.status] or 'cancelled'
  edit.version, edit.error = job.trip_version, job.error
  write_edit(trip, job.edit_number, edit)
  start_next_edit(trip)
end

local function stored_version(trip, number)
  local parts = redis.call(
    'HMGET', key('version', trip.id, number), 'format', 'result', 'trip', 'request', 'matrix', 'rows')
  parts[5] = parts[5] and redis.call('GET', key('matrix', parts[5]))
  parts[6] = args.with_rows and parts[6] and redis.call('GET', key('matrix', parts[6])) or false
  return parts[1] and parts
end

-- A reply for `Trip.of`.
local function stored_trip(trip)
  for _, way in ipairs({'undo', 'redo'}) do
    local number = tonumber(version_field(trip, trip.version, way) or -1)
    trip[way] = number >= oldest_version(trip) and number or nil
  end
  local job = trip.pending and load(trip.pending)
  return {
    cjson.encode(trip), redis.call('HVALS', key('edits', trip.id)), describe_share(trip.id) or false,
    job and stored(job, true) or false,
    tonumber(trip.version) ~= args.known_version and stored_version(trip, trip.version),
  }
end

local function repeated_trip(idempotency_key, fingerprint)
  local trip = load(redis.call('GET', key('trip_key', args.client, idempotency_key)) or '', 'kept')
  return trip and (trip.fingerprint == fingerprint and stored_trip(trip) or refused('idempotency_key_reused'))
end
