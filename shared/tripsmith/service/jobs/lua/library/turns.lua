-- Which job starts next. A message in one of Celery's queues names no job: it calls a free process,
-- which takes the one whose turn it is by then.

local function waiting_clients()
  return redis.call('ZRANGE', key('turns'), 0, -1)
end

local function oldest_in(client, line)
  return redis.call('ZRANGE', key('jobs', client, line), 0, 0)[1]
end

-- The express process stands idle unless a job is urgent, or is short and could be stuck behind a
-- long one.
local function first_in_line(client, queue)
  local urgent = oldest_in(client, 'urgent')
  if urgent or queue ~= EXPRESS_QUEUE then return urgent or oldest_in(client, 'queued') end
  return redis.call('EXISTS', key('long_solves')) == 1 and oldest_in(client, 'short')
end

-- The first in line of the client that this queue served longest ago.
local function next_job_id(queue)
  local chosen, earliest = nil, math.huge
  for _, client in ipairs(waiting_clients()) do
    local turn = tonumber(redis.call('HGET', key('counters'), queue .. ':' .. client) or 0)
    local id = turn < earliest and first_in_line(client, queue)
    if id and tonumber(redis.call('HGET', key('job', id), 'format') or math.huge) <= RECORD_FORMAT then
      chosen, earliest = id, turn
    end
  end
  return chosen
end

local function take_turn(client, queue)
  redis.call('HSET', key('counters'), queue .. ':' .. client, count('turns'))
end
