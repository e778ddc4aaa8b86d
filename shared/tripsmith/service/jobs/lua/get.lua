#!lua flags=no-writes
return owned_job() and with_result(args.id)
