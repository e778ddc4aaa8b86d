#!lua flags=no-writes
-- keys: share:{id} charges:{client}
return owned_share(args.id)
