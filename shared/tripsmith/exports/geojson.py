"""GeoJSON (RFC 7946): a line for each day and a point for each hotel and visit.

Colours follow simplestyle, which geojson.io and GitHub draw.
"""

import json
from itertools import pairwise
from math import copysign
from typing import Any

from tripsmith.exports.colours import day_colour
from tripsmith.exports.options import Options
from tripsmith.exports.text import exact_time
from tripsmith.exports.timeline import Day, Spot, Step, Timeline

Json = dict[str, Any]


def write(timeline: Timeline, options: Options) -> bytes:
    timeline.require_positions()
    features = [_point(end, {"kind": "hotel", "marker-symbol": "lodging"}) for end in timeline.ends]
    for day in timeline.days:
        features += [_visit(day, visit) for visit in day.visits]
        if day.steps:
            features.append(_route(day))
    collection = {"type": "FeatureCollection", "name": timeline.title, "features": features}
    return json.dumps(collection, ensure_ascii=False, indent=1).encode() + b"\n"


def _visit(day: Day, visit: Step) -> Json:
    details = {"order": visit.number, "cost": visit.cost, "rating": visit.rating}
    style = {"marker-color": day_colour(day.number)}
    when = _when(day, visit.start, visit.end)
    return _point(visit.spot, {"kind": "place", **when, **details, **style})


def _route(day: Day) -> Json:
    positions = [(spot.position[1], spot.position[0]) for spot in day.route if spot.position]
    when = _when(day, day.start, day.end)
    properties = {"name": day.title, "kind": "route", **when, "stroke": day_colour(day.number)}
    return _feature(_line(positions) if len(positions) > 1 else None, properties)


def _line(positions: list[tuple[float, float]]) -> Json:
    """Cut at the antimeridian, or a ride across Taveuni would be drawn round the world."""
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
    return _feature(geometry, {"id": spot.id, "name": spot.name, **properties})


def _feature(geometry: Json | None, properties: Json) -> Json:
    return {"type": "Feature", "geometry": geometry, "properties": properties}
