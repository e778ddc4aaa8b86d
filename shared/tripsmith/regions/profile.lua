-- One of OSRM's own profiles, except that no journey starts or ends where nobody could step onto
-- the way: OSRM snaps a point to the nearest line on the map, even one deep under it.

local folder = os.getenv('TRIPSMITH_PROFILES')
package.path = folder .. '/?.lua;' .. package.path
local standard = dofile(folder .. '/' .. os.getenv('TRIPSMITH_PROFILE') .. '.lua')
local process_standard_way = standard.process_way

local function is_out_of_reach(way)
  local tunnel = way:get_value_by_key('tunnel')
  local highway = way:get_value_by_key('highway')
  return (tunnel and tunnel ~= 'no' and tunnel ~= 'building_passage')
    or (tonumber(way:get_value_by_key('level') or '') or 0) ~= 0
    or highway == 'motorway'
    or highway == 'motorway_link'
end

function standard.process_way(profile, way, result, relations)
  process_standard_way(profile, way, result, relations)
  if is_out_of_reach(way) then
    result.is_startpoint = false
  end
end

return standard
