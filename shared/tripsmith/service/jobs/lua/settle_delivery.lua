local job = load(args.id)
if not job or job.webhook_token ~= args.token then return 0 end
update(job, {webhook_status = args.status, webhook_error = args.error or false, webhook_token = false})
schedule_webhook(job, args.status == 'pending' and now_ms + args.retry_ms)
if args.error then
  update(job, {webhook_failures = job.webhook_failures + 1})
  count('webhook_failures')
end
if args.status ~= 'pending' then count('webhooks:' .. args.status) end
return 1
