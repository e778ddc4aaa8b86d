#!lua flags=no-writes
return stored_records(args.ids)
