#!lua flags=no-writes
return owned_share(args.id)
