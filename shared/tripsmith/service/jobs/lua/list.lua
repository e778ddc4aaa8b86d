local ids, rest = newest_in(key('jobs', args.client, args.status), 'job')
return {stored_records(ids), rest}
