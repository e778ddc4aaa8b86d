#!lua flags=no-writes
return repeated_trip(args.key, args.fingerprint)
