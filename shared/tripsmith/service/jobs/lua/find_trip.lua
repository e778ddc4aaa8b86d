return repeated_trip(args.idempotency_key, args.fingerprint)
