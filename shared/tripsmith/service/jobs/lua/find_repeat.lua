#!lua flags=no-writes
-- keys: idempotency:{client}:{key}
return repeated_job(args.key, args.fingerprint)
