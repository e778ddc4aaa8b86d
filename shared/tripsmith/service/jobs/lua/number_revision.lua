#!lua
-- Two revisions of one plan get different numbers, and the later one the higher. The count is kept
-- in the trip's first job and in the parent, since either may expire before the other.
local holders, number = {}, args.parent_number
for _, id in ipairs({args.id, args.first_id}) do
  local job = load(id)
  if job and job.client == args.client then
    table.insert(holders, job)
    number = math.max(number, tonumber(job.revisions or 0))
  end
end
for _, job in ipairs(holders) do update(job, {revisions = number + 1}) end
return number + 1
