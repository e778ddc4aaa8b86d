#!lua flags=no-writes
return repeated_job(args.key, args.fingerprint)
