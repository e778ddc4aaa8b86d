#!lua flags=allow-oom
-- keys: share:{id} charges:{client} bytes
return revoke_share(args.id)
