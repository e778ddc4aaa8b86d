#!lua
local job, client = args.record, args.client
local request, notes, matrix = ARGV[3], ARGV[4], ARGV[5]
if job.idempotency_key then
  local earlier = repeated_job(job.idempotency_key, job.fingerprint)
  if earlier then return earlier end
end

local unfinished = redis.call('ZCARD', key('jobs', client, 'queued'))
  + redis.call('ZCARD', key('jobs', client, 'running'))
if unfinished >= args.limit then return nil end

local bytes = record_bytes(job) + #payload + #request + #notes
if args.matrix and not owns(client, 'matrix:' .. args.matrix) then
  local stored_bytes = redis.call('STRLEN', key('matrix', args.matrix))
  if stored_bytes == 0 and matrix == '' then return 'send_matrix' end
  bytes = bytes + math.max(stored_bytes, #matrix)
end
local refusal = over_quota(client, bytes, args.max_bytes)
if refusal then return refusal end

local newest = redis.call('ZRANGE', key('jobs', client, 'all'), -1, -1, 'WITHSCORES')[2]
update(job, job)
update(job, {
  format = RECORD_FORMAT, client = client, status = 'queued', attempts = 0, created_ms = now_ms,
  position = math.max(now_ms, (newest or 0) + 1),
})
redis.call('SET', key('trip', job.id), payload)
if request ~= '' then redis.call('SET', key('request', job.id), request) end
if notes ~= '' then redis.call('SET', key('notes', job.id), notes) end
charge_job(job)
if args.matrix then
  if matrix ~= '' then redis.call('SET', key('matrix', args.matrix), matrix, 'NX') end
  redis.call('HSET', key('matrix_of'), job.id, args.matrix)
  count_matrix_users(client, args.matrix, 1)
end
redis.call('ZADD', key('jobs', client, 'all'), job.position, job.id)
if job.idempotency_key then
  redis.call('SET', key('idempotency', client, job.idempotency_key), job.id)
end
join_lines(job)
count('submitted')
count('submitted_by:' .. client)
return stored(job, true)
