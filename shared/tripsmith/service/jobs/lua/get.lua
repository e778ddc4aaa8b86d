#!lua flags=no-writes
-- Every poll runs this, and the api reads one JSON text far quicker than a list of fields.
local job = owned_job()
if not job then return nil end
return {cjson.encode(job), args.with_result and redis.call('GET', key('result', job.id))}
