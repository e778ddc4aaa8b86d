-- A queue with a job to start has one message, and the process that takes it makes the next one due.
-- One that has just left its queue is probably on its way there, so it is not lost at once.
local GRACE_MS = 1000
local express_id, solve_id = next_job_id(EXPRESS_QUEUE), next_job_id(SOLVE_QUEUE)
local wanted = {[EXPRESS_QUEUE] = express_id, [SOLVE_QUEUE] = solve_id ~= express_id and solve_id or nil}
local due, present = {}, {}
for queue in pairs(wanted) do
  local seen_ms = redis.call('HGET', key('calls'), queue)
  if redis.call('LLEN', queue) > 0 then
    table.insert(present, queue)
  elseif not seen_ms or now_ms - seen_ms > GRACE_MS then
    if seen_ms then count('resent') end
    table.insert(due, {queue, seen_ms and 1 or 0})
    table.insert(present, queue)
  end
end
keep_in_memory_only()
for _, queue in ipairs(present) do redis.call('HSET', key('calls'), queue, now_ms) end
return due
