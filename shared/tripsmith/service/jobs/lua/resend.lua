#!lua flags=allow-oom
-- A message that has just left the queue is probably on its way to being claimed, so it counts as
-- lost only when it is still missing a while after it was first missed.
local GRACE_MS = 1000
local resent = {}
for _, client in ipairs(waiting_clients()) do
  wake(client)
  local job = first_in_line(client)
  if job and not redis.call('LPOS', job.queue, message(job)) then
    if not job.missed_ms then
      update(job, {missed_ms = now_ms})
    elseif now_ms - job.missed_ms >= GRACE_MS then
      send_message(job, job.queue)
      count('resent')
      table.insert(resent, job.id)
    end
  end
end
return resent
