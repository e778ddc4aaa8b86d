-- A job's share is a copy of its plan, so that it can outlive the job. A trip's holds no plan, and
-- need not expire. Their keys expire by themselves:
--   share:ID     hash    the token, plan and times; charged to its client
--   link:DIGEST  string  the id of the job or trip whose token has this digest

local SHARE_BYTES = 600 -- About what its keys and small fields take.

local function describe_share(id)
  local share = redis.call('HMGET', key('share', id), 'token', 'expires_ms', 'follows')
  return share[1] and {id, share[1], share[2], share[3]} or nil
end

local function owned_share(id)
  return owns(args.client, 'share:' .. id) and describe_share(id) or nil
end

local function revoke_share(id)
  if not owned_share(id) then return end
  redis.call('UNLINK', key('link', redis.call('HGET', key('share', id), 'digest')), key('share', id))
  charge(args.client, 'share:' .. id, 0)
  return 1
end

local function store_share(id, share)
  share.format = RECORD_FORMAT
  for field, value in pairs(share) do
    if value then redis.call('HSET', key('share', id), field, value) end
  end
  redis.call('SET', key('link', share.digest), id)
  for _, name in ipairs(share.expires_ms and {key('link', share.digest), key('share', id)} or {}) do
    redis.call('PEXPIREAT', name, share.expires_ms)
  end
  charge(args.client, 'share:' .. id, SHARE_BYTES + #(share.result or ''))
end
