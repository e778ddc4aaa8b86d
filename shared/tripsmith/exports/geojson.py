"""GeoJSON (RFC 7946): a line for each day and each vehicle, and a point for each hotel and visit.

Colours follow simplestyle, which geojson.io and GitHub draw.
"""

import json
from collections.abc import Sequence
from itertools import pairwise
from math import copysign
from typing import Any

from tripsmith.exports.colours import day_colour
from tripsmith.exports.days import Day
from tripsmith.exports.legs import Leg
from tripsmith.exports.options import Options
from tripsmith.exports.spots import Position, Spot
from tripsmith.exports.steps import Step
from tripsmith.exports.text import exact_time
from tripsmith.exports.timeline import Timeline

Json = dict[str, Any]


def write(timeline: Timeline, options: Options) -> bytes:
    timeline.require_positions()
    features = [_point(end, {"kind": "hotel", "marker-symbol": "lodging"}) for end in timeline.ends]
    for day in timeline.days:
        features += [_visit(day, visit) for visit in day.visits]
        if day.steps:
            features.append(_route(day))
        legs = [leg for ride in day.rides for leg in ride.legs]
        features += [_vehicle(day, leg) for leg in legs if not leg.is_walk]
    features += [
        _point(hotel, {"kind": "other_hotel", "extra_travel_seconds": seconds})
        for hotel, seconds in timeline.other_hotels
    ]
    about = _given(currency=timeline.currency, attribution=timeline.attribution)
    collection = {
        "type": "FeatureCollection",
        "name": timeline.title,
        **about,
        "features": features,
    }
    return json.dumps(collection, ensure_ascii=False, indent=1).encode() + b"\n"


def _visit(day: Day, visit: Step) -> Json:
    details = {"order": visit.number, "cost": visit.cost, "rating": visit.rating}
    ride = next((ride for ride in day.rides if ride.spot == visit.spot), None)
    details |= _given(
        start_at=visit.start_at and visit.start_at.isoformat(),
        end_at=visit.end_at and visit.end_at.isoformat(),
        travel_mode=ride and ride.mode,
        travel_meters=ride and ride.meters,
        booked=visit.is_booked,
        suggested=visit.is_suggested,
        meal=visit.meal,
        guessed=visit.guessed,
    )
    style = {"marker-color": day_colour(day.number)}
    when = _when(day, visit.start, visit.end)
    return _point(visit.spot, {"kind": "place", **when, **details, **style})


def _route(day: Day) -> Json:
    when = _when(day, day.start, day.end)
    properties = {"name": day.title, "kind": "route", **when, "stroke": day_colour(day.number)}
    load = _given(holiday=day.holiday, busy_seconds=day.busy_seconds, walk_meters=day.walk_meters)
    return _feature(_line(day.line), properties | load)


def _vehicle(day: Day, leg: Leg) -> Json:
    properties = {
        **{"name": leg.vehicle, "kind": "transit", "description": str(leg)},
        **{"mode": leg.mode, "line": leg.line, "headsign": leg.headsign},
        **{"from": leg.origin, "to": leg.destination, **_when(day, leg.depart, leg.arrive)},
        **{"stroke": leg.colour or day_colour(day.number), "stroke-width": 5},
    }
    return _feature(_line(leg.path), properties)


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


def _when(day: Day, start: int, end: int) -> Json:
    date = day.date and day.date.isoformat()
    return {"day": day.number, "date": date, "start": exact_time(start), "end": exact_time(end)}


def _point(spot: Spot, properties: Json) -> Json:
    geometry = {"type": "Point", "coordinates": spot.position[::-1]} if spot.position else None
    carried = _given(note=spot.note, url=spot.url, tags=spot.tags, metadata=spot.metadata)
    return _feature(geometry, {"id": spot.id, "name": spot.name, **properties, **carried})


def _given(**properties: object) -> Json:
    return {name: value for name, value in properties.items() if value}


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
