-- One of OSRM's own profiles, except that no journey starts or ends where nobody could step onto
-- the way: OSRM snaps a point to the nearest line on the map, even one deep under it. And mountain
-- paths are slower, while a climb that needs hands or a rope is no way at all. A wheelchair
-- goes as on foot, but by no steps or mountain paths.

local folder = os.getenv('TRIPSMITH_PROFILES')
package.path = folder .. '/?.lua;' .. package.path
local name = os.getenv('TRIPSMITH_PROFILE')
local is_wheelchair = name == 'wheelchair'
local standard = dofile(folder .. '/' .. (is_wheelchair and 'foot' or name) .. '.lua')
local process_standard_way = standard.process_way

local MOST_KMH = {
  mountain_hiking = 4, T2 = 4,
  demanding_mountain_hiking = 3, T3 = 3,
  alpine_hiking = 0, T4 = 0,
  demanding_alpine_hiking = 0, T5 = 0,
  difficult_alpine_hiking = 0, T6 = 0,
}

local function most_kmh(way)
  local most = way:get_value_by_key('via_ferrata_scale') and 0 or math.huge
  for grade in (way:get_value_by_key('sac_scale') or ''):gmatch('[%w_]+') do
    most = math.min(most, MOST_KMH[grade] or most)
  end
  return most
end

-- Half the time between two departures.
local function ferry_wait_seconds(way)
  local interval = way:get_value_by_key('interval')
  local seconds = interval and durationIsValid(interval) and parseDuration(interval) or 30 * 60
  return math.min(seconds, 2 * 3600) / 2
end

local function stops_a_wheelchair(way)
  local access = way:get_value_by_key('wheelchair')
  if access == 'yes' or access == 'designated' or way:get_value_by_key('ramp:wheelchair') == 'yes' then
    return false
  end
  return access == 'no' or way:get_value_by_key('highway') == 'steps' or way:get_value_by_key('sac_scale')
end

local function is_out_of_reach(way)
  local tunnel = way:get_value_by_key('tunnel')
  local highway = way:get_value_by_key('highway')
  return (tunnel and tunnel ~= 'no' and tunnel ~= 'building_passage')
    or (tonumber(way:get_value_by_key('level') or '') or 0) ~= 0
    or highway == 'motorway'
    or highway == 'motorway_link'
end

function standard.process_way(profile, way, result, relations)
  local most = most_kmh(way)
  if most == 0 or (is_wheelchair and stops_a_wheelchair(way)) then
    return
  end
  process_standard_way(profile, way, result, relations)
  result.forward_speed = math.min(result.forward_speed, most)
  result.backward_speed = math.min(result.backward_speed, most)
  if result.forward_mode == mode.ferry and result.duration > 0 then
    result.duration = result.duration + ferry_wait_seconds(way)
  end
  if is_out_of_reach(way) then
    result.is_startpoint = false
  end
end

return standard
