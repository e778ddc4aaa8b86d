return repeated_job(args.idempotency_key, args.fingerprint)
