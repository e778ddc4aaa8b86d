"""GeoJSON (RFC 7946): a line for each day and each vehicle, and a point for each hotel and visit.

Colours follow simplestyle, which geojson.io and GitHub draw.
"""

from collections.abc import Sequence
from itertools import pairwise
from math import copysign

from msgspec.json import format as format_json

from tripsmith.exports.colours import day_colour
from tripsmith.exports.days import Day
from tripsmith.exports.options import Options
from tripsmith.exports.steps import decoded
from tripsmith.exports.timeline import Timeline
from tripsmith.model.stops import BookedRide, Leg, Point, Position, Stop
from tripsmith.shapes import Clock, encode

Json = dict[str, object]

_CARRIED = (
    *("start_at", "end_at", "travel_mode", "travel_meters", "booked", "suggested", "meal"),
    *("guessed", "note", "url", "tags", "metadata"),
)


def write(timeline: Timeline, options: Options) -> bytes:
    timeline.require_positions()
    features = [_point(end, {"kind": "hotel", "marker-symbol": "lodging"}) for end in timeline.ends]
    for day in timeline.days:
        features += [_visit(day, *each) for each in enumerate(day.visits, 1)]
        features += [_booked(day, stop, stop.ride) for stop in day.stops if stop.ride]
        if day.steps:
            features.append(_route(day))
        features += [_vehicle(day, leg) for ride in day.rides for leg in ride.legs if leg.line]
        parking = {"kind": "parking", "day": day.day, "marker-symbol": "parking"}
        features += [_point(spot, parking) for spot in day.parked_at]
    features += [
        _point(hotel, {"kind": "other_hotel", "extra_travel_seconds": hotel.extra_travel_seconds})
        for hotel in timeline.hotel_alternatives
    ]
    about = {"name": timeline.heading, **_given(timeline, "currency", "attribution")}
    collection = {"type": "FeatureCollection", **about, "features": features}
    return format_json(encode(collection), indent=1) + b"\n"


def _visit(day: Day, order: int, visit: Stop) -> Json:
    details = {"order": order, "cost": visit.cost, "rating": visit.rating}
    style = {"marker-color": day_colour(day.day)}
    return _point(
        visit, {"kind": "place", **_when(day, visit.start, visit.end), **details, **style}
    )


def _route(day: Day) -> Json:
    when = _when(day, day.start, day.end)
    properties = {"name": day.title, "kind": "route", **when, "stroke": day_colour(day.day)}
    load = _given(day, "holiday", "busy_seconds", "walk_meters")
    return _feature(_line(day.line), properties | load)


def _booked(day: Day, stop: Stop, ride: BookedRide) -> Json:
    properties = {"name": stop.name, "kind": "ride", "mode": ride.mode}
    properties |= {"from": ride.origin.name, "to": ride.to.name, "stroke": day_colour(day.day)}
    line = _line([end.position for end in (ride.origin, ride.to) if end.position])
    return _feature(line, {**properties, **_when(day, stop.start, stop.end)})


def _vehicle(day: Day, leg: Leg) -> Json:
    properties = {
        **{"name": leg.vehicle, "kind": "transit", "description": str(leg)},
        **{"mode": leg.mode, "line": leg.line or "", "headsign": leg.headsign or ""},
        **{"from": str(leg.origin), "to": str(leg.to), **_when(day, leg.depart, leg.arrive)},
        **{"stroke": leg.color or day_colour(day.day), "stroke-width": 5},
    }
    return _feature(_line(decoded(leg.path)), properties)


def _line(path: Sequence[Position]) -> Json | None:
    """Cut at the antimeridian, or a ride across Taveuni would be drawn round the world."""
    if len(path) < 2:
        return None
    positions = [(lon, lat) for lat, lon in path]
    parts = [[positions[0]]]
    for (lon, lat), (next_lon, next_lat) in pairwise(positions):
        if abs(next_lon - lon) > 180:
            edge = copysign(180, lon)
            share = (edge - lon) / ((next_lon + 2 * edge - lon) or 1)
            crossing = lat + share * (next_lat - lat)
            parts[-1].append((edge, crossing))
            parts.append([(-edge, crossing)])
        parts[-1].append((next_lon, next_lat))
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": parts[0]}
    return {"type": "MultiLineString", "coordinates": parts}


def _when(day: Day, start: Clock, end: Clock) -> Json:
    return {"day": day.day, "date": day.date, "start": start, "end": end}


def _point(point: Point, properties: Json) -> Json:
    geometry: Json | None = point.position and {
        "type": "Point",
        "coordinates": point.position[::-1],
    }
    named = {"id": point.id, "name": point.name}
    return _feature(geometry, named | properties | _given(point, *_CARRIED))


def _given(source: object, *names: str) -> Json:
    return {name: value for name in names if (value := getattr(source, name, None))}


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
