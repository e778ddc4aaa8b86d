-- Only the first job in each client's line has a message in Celery's queue. Starting it sends the
-- next to the back, so clients take turns, and one that is alone still fills every worker.
--
-- The message (Celery's protocol 2) is pushed here and not by a Celery client: that makes it atomic
-- with the record, and lets a backlog drain from a Redis too full to accept a plain LPUSH.
local MESSAGE = [==[{"body": "[[\"$id\"], {}, {}]", "content-type": "application/json",
"content-encoding": "utf-8", "headers": {"lang": "py", "task": "$task", "id": "$id",
"root_id": "$id", "argsrepr": "('$id',)", "kwargsrepr": "{}"}, "properties": {"delivery_tag": "$id",
"correlation_id": "$id", "delivery_info": {"exchange": "", "routing_key": "$queue"}}}]==]

local function message(job)
  return (MESSAGE:gsub('%$(%a+)', {id = job.id, task = SOLVE_TASK, queue = job.queue}))
end

local function withdraw_message(job)
  if job.queue then redis.call('LREM', job.queue, 0, message(job)) end
  update(job, {queue = false, missed_ms = false})
end

local function send_message(job, queue)
  withdraw_message(job)
  update(job, {queue = queue})
  redis.call('LPUSH', queue, message(job))
end

local function waiting_clients()
  return redis.call('ZRANGE', key('turns'), 0, -1)
end

local function oldest_queued(client)
  local id = redis.call('ZRANGE', key('jobs', client, 'queued'), 0, 0)[1]
  return id and load(id)
end

local function first_in_line(client)
  for _, id in ipairs(redis.call('ZRANGE', key('jobs', client, 'urgent'), 0, 15)) do
    local job = load(id)
    if job and job.status == 'queued' then return job end
  end
  return oldest_queued(client)
end

-- The express process stands idle unless a job is urgent, or is short and could be stuck behind
-- another client's long one.
local function queue_for(job)
  if job.urgent then return EXPRESS_QUEUE end
  if job.length == 'short' then
    for _, client in ipairs(redis.call('HVALS', key('long_solves'))) do
      if client ~= job.client then return EXPRESS_QUEUE end
    end
  end
  return SOLVE_QUEUE
end

local function wake(client)
  local job = first_in_line(client)
  if not job then
    redis.call('DEL', key('jobs', client, 'urgent')) -- Release 1.0 cancels without updating it.
    return redis.call('ZREM', key('turns'), client)
  end
  -- A client that joins the turns while one of its jobs runs is having its turn now.
  local is_served = redis.call('EXISTS', key('jobs', client, 'running')) == 1
  redis.call('ZADD', key('turns'), 'NX', is_served and now_ms or 0, client)
  local queue = queue_for(job)
  if job.queue ~= queue and job.queue ~= EXPRESS_QUEUE then send_message(job, queue) end
end
