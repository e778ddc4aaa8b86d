"""GPX 1.1: a waypoint for each hotel and visit, and for each day a route and its streets' track."""

import datetime as dt
from typing import Any
from xml.sax.saxutils import escape

from gpxpy.gpx import (
    GPX,
    GPXRoute,
    GPXRoutePoint,
    GPXTrack,
    GPXTrackPoint,
    GPXTrackSegment,
    GPXWaypoint,
)

from tripsmith.exports.days import Day
from tripsmith.exports.options import Options
from tripsmith.exports.spots import Position, Spot
from tripsmith.exports.steps import Step
from tripsmith.exports.text import clock
from tripsmith.exports.timeline import OPENSTREETMAP_COPYRIGHT, Timeline
from tripsmith.exports.zones import moment
from tripsmith.travel.zones import zone_info


def write(timeline: Timeline, options: Options) -> bytes:
    timeline.require_positions()
    gpx = GPX()
    gpx.creator = "Tripsmith"
    gpx.name = timeline.title
    gpx.description = timeline.hotel_advice or None
    if timeline.attribution:
        gpx.copyright_author = _attribute(timeline.attribution.removeprefix("© "))
        gpx.copyright_license = OPENSTREETMAP_COPYRIGHT
    gpx.waypoints = [
        GPXWaypoint(**_point(end), symbol="Lodging") for end in timeline.ends if end.position
    ]
    for day in timeline.days:
        gpx.waypoints += [_waypoint(timeline, day, v) for v in day.visits if v.spot.position]
        if day.steps:
            gpx.routes.append(_route(day, timeline.timezone))
        if any(ride.path for ride in day.rides):
            gpx.tracks.append(_track(day))
    return gpx.to_xml(version="1.1").encode()


def _waypoint(timeline: Timeline, day: Day, visit: Step) -> GPXWaypoint:
    facts = [f"{day.title}, {clock(visit.start)}-{clock(visit.end)}", *visit.marks]
    if visit.cost:
        facts.append(f"cost {timeline.price(visit.cost)}")
    legs = [str(leg) for ride in day.rides if ride.spot == visit.spot for leg in ride.legs]
    description = "\n".join([", ".join(facts), *visit.spot.remarks, *legs])
    waypoint = GPXWaypoint(**_point(visit.spot), description=description, type=f"Day {day.number}")
    waypoint.link = visit.spot.url and _attribute(visit.spot.url)  # type: ignore[assignment]
    return waypoint


def _attribute(text: str) -> str:
    """gpxpy escapes the text of an element, but not that of an attribute."""
    return escape(text, {'"': "&quot;"})


def _route(day: Day, timezone: str | None) -> GPXRoute:
    route = GPXRoute(name=day.title, number=day.number)
    times = [
        (day.start, day.start_at, timezone),
        *((visit.start, visit.start_at, visit.timezone) for visit in day.visits),
        (day.end, day.end_at, day.steps[-1].timezone),
    ]
    # A day with an open end has no point for the last of these times.
    for spot, (seconds, instant, zone) in zip(day.route, times, strict=False):
        if spot.position:
            # GPX has only UTC, so a time needs both a date and a zone.
            if not instant and day.date and zone:
                instant = moment(day.date, seconds, zone_info(zone))
            time = instant and instant.astimezone(dt.UTC)
            route.points.append(GPXRoutePoint(**_point(spot), time=time, comment=clock(seconds)))
    if missing := [spot.name for spot in dict.fromkeys(day.route) if not spot.position]:
        route.description = f"Not shown, for want of coordinates: {', '.join(missing)}"
    return route


def _track(day: Day) -> GPXTrack:
    track = GPXTrack(name=day.title, number=day.number)
    track.segments = [
        GPXTrackSegment([GPXTrackPoint(**_coordinates(point)) for point in ride.line])
        for ride in day.rides
    ]
    return track


def _point(spot: Spot) -> dict[str, Any]:
    assert spot.position
    return {**_coordinates(spot.position), "name": spot.name}


def _coordinates(position: Position) -> dict[str, Any]:
    lat, lon = position
    # GPX longitudes stop just short of 180.
    return {"latitude": lat, "longitude": -180 if lon == 180 else lon}
