-- Taking in a job. Its inputs are the payloads, of which `args.matrix` and `args.rows` name the two
-- that are shared. `rows` is a trip's copy of its catalog.

local inputs = {trip = payload, request = ARGV[3], notes = ARGV[4], matrix = ARGV[5], rows = ARGV[6]}

local function lacks_matrix()
  return args.matrix and inputs.matrix == '' and redis.call('EXISTS', key('matrix', args.matrix)) == 0
end

local function input_bytes()
  local bytes = #inputs.trip + #inputs.request + #inputs.notes
  for _, part in ipairs({'matrix', 'rows'}) do
    if args[part] and not owns(args.client, 'matrix:' .. args[part]) then
      bytes = bytes + math.max(redis.call('STRLEN', key('matrix', args[part])), #inputs[part])
    end
  end
  return bytes
end

-- The reply that refuses a job, or nil. `copies` is how often its inputs are to be stored.
local function refusal_of(job, copies)
  local unfinished = 0
  for _, line in ipairs({'queued', 'running', 'behind'}) do
    unfinished = unfinished + redis.call('ZCARD', key('jobs', args.client, line))
  end
  if unfinished >= args.limit then return refused('too_many_jobs') end
  if lacks_matrix() then return 'send_matrix' end
  return over_quota(args.client, copies * (record_bytes(job) + input_bytes()), args.max_bytes)
end

local function store_shared_inputs()
  for _, part in ipairs({'matrix', 'rows'}) do
    if args[part] and inputs[part] ~= '' then redis.call('SET', key('matrix', args[part]), inputs[part], 'NX') end
  end
end

local function store_inputs(job)
  for _, part in ipairs({'trip', 'request', 'notes'}) do
    if inputs[part] ~= '' then redis.call('SET', key(part, job.id), inputs[part]) end
  end
  store_shared_inputs()
  if args.matrix then redis.call('HSET', key('matrix_of'), job.id, args.matrix) end
  update(job, {rows = args.rows})
  count_matrix_users(job.client, args.matrix, 1)
  count_matrix_users(job.client, args.rows, 1)
  charge_job(job)
end

local function enqueue(job)
  local all = key('jobs', args.client, 'all')
  job.format, job.client, job.status, job.attempts = RECORD_FORMAT, args.client, 'queued', 0
  job.created_ms, job.position = now_ms, next_position(all)
  update(job, job)
  store_inputs(job)
  redis.call('ZADD', all, job.position, job.id)
  join_lines(job)
  count('submitted')
  count('submitted_by:' .. args.client)
end
