-- A share is a copy of a job's plan, so that it can outlive the job. Its keys expire by themselves:
--   share:ID     hash    the job's token, plan and times; charged to its client
--   link:DIGEST  string  the id of the job whose token has this digest

local function describe_share(id)
  local share = redis.call('HMGET', key('share', id), 'token', 'expires_ms')
  return share[1] and {id, share[1], share[2]} or nil
end

local function owned_share(id)
  return owns(args.client, 'share:' .. id) and describe_share(id) or nil
end

local function revoke_share(id)
  if not owned_share(id) then return 0 end
  redis.call('UNLINK', key('link', redis.call('HGET', key('share', id), 'digest')), key('share', id))
  charge(args.client, 'share:' .. id, 0)
  return 1
end
