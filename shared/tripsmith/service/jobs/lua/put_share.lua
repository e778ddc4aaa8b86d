#!lua
-- A job's link comes with its plan, and a trip's with none.
local job = payload ~= '' and owned_job()
if payload ~= '' and not job then return refused('job_not_found') end
if not job and not owned_trip() then return refused('trip_not_found') end

local source = args.replaces or args.id
local earlier = owned_share(source)
if args.replaces and (not earlier or (earlier[4] and source ~= args.id)) then
  -- The call may be a repeat of one whose reply was lost.
  if redis.call('HGET', key('share', args.id), 'replaced') ~= args.replaces then return nil end
  return {0, describe_share(args.id)}
end
if source ~= args.id and owned_share(args.id) then return refused('already_shared') end

local growth = SHARE_BYTES + #payload - charged_bytes(args.client, 'share:' .. source)
local refusal = growth > 0 and over_quota(args.client, growth, args.max_bytes)
if refusal then return refusal end

local token, digest, expires_ms = args.token, args.digest, args.lifetime_ms and now_ms + args.lifetime_ms
if earlier then
  token, digest = earlier[2], redis.call('HGET', key('share', source), 'digest')
  if not args.is_lifetime_chosen then
    local kept_ms = earlier[3] and tonumber(earlier[3])
    expires_ms = (source == args.id or not job) and kept_ms or (job and math.max(kept_ms, expires_ms))
  end
  if source ~= args.id then revoke_share(source) end
end
store_share(args.id, {
  token = token, digest = digest, expires_ms = expires_ms and string.format('%.0f', expires_ms),
  result = job and payload, planned_ms = job and job.finished_ms, follows = not job and 1,
  replaced = source ~= args.id and source,
})
return {earlier and 0 or 1, describe_share(args.id)}
