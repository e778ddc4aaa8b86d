#!lua flags=allow-oom
return revoke_share(args.id)
