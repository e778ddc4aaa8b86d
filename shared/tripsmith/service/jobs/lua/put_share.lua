#!lua
local SHARE_BYTES = 600 -- About what its keys and small fields take.
local job = owned_job()
if not job then return nil end

local source = args.replaces or args.id
local earlier = owned_share(source)
if args.replaces and not earlier then
  -- The call may be a repeat of one whose reply was lost.
  if redis.call('HGET', key('share', args.id), 'replaced') ~= args.replaces then return 'no_share' end
  return {0, describe_share(args.id)}
end
if source ~= args.id and owned_share(args.id) then return 'has_share' end

local bytes = SHARE_BYTES + #payload
local growth = bytes - charged_bytes(args.client, 'share:' .. source)
local refusal = growth > 0 and over_quota(args.client, growth, args.max_bytes)
if refusal then return refusal end

local token, digest, expires_ms = args.token, args.digest, now_ms + args.lifetime_ms
if earlier then
  token, digest = earlier[2], redis.call('HGET', key('share', source), 'digest')
  if not args.is_lifetime_chosen then
    local kept_ms = tonumber(earlier[3])
    expires_ms = source == args.id and kept_ms or math.max(kept_ms, expires_ms)
  end
  if source ~= args.id then revoke_share(source) end
end
expires_ms = string.format('%.0f', expires_ms)
local share = key('share', args.id)
redis.call(
  'HSET', share, 'format', RECORD_FORMAT, 'token', token, 'digest', digest, 'result', payload,
  'planned_ms', job.finished_ms, 'expires_ms', expires_ms
)
if source ~= args.id then redis.call('HSET', share, 'replaced', source) end
redis.call('SET', key('link', digest), args.id, 'PXAT', expires_ms)
redis.call('PEXPIREAT', share, expires_ms)
charge(args.client, 'share:' .. args.id, bytes)
return {earlier and 0 or 1, describe_share(args.id)}
