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
from tripsmith.exports.steps import Stay, remarks
from tripsmith.exports.timeline import OPENSTREETMAP_COPYRIGHT, Timeline
from tripsmith.exports.zones import moment
from tripsmith.model.stops import Point, Position
from tripsmith.text import watch
from tripsmith.travel.zones import zone_info


def write(timeline: Timeline, options: Options) -> bytes:
    timeline.require_positions()
    gpx = GPX()
    gpx.creator = "Tripsmith"
    gpx.name = timeline.heading
    gpx.description = timeline.hotel_advice or None
    if timeline.attribution:
        gpx.copyright_author = _attribute(timeline.attribution.removeprefix("© "))
        gpx.copyright_license = OPENSTREETMAP_COPYRIGHT
    gpx.waypoints = [
        GPXWaypoint(**_point(end), symbol="Lodging") for end in timeline.ends if end.position
    ]
    for day in timeline.days:
        gpx.waypoints += [_waypoint(timeline, day, each) for each in day.stays if each.at.position]
        gpx.waypoints += [GPXWaypoint(**_point(at), symbol="Parking Area") for at in day.parked_at]
        if day.steps:
            gpx.routes.append(_route(day))
        if any(ride.way.path for ride in day.rides):
            gpx.tracks.append(_track(day))
    return gpx.to_xml(version="1.1").encode()


def _waypoint(timeline: Timeline, day: Day, visit: Stay) -> GPXWaypoint:
    stop = visit.at
    facts = [f"{day.title}, {watch(stop.start)}-{watch(stop.end)}", *visit.marks]
    if stop.cost:
        facts.append(f"cost {timeline.price(stop.cost)}")
    description = "\n".join([", ".join(facts), *remarks(stop), *map(str, stop.legs or ())])
    waypoint = GPXWaypoint(**_point(stop), description=description, type=f"Day {day.day}")
    waypoint.link = stop.url and _attribute(stop.url)  # type: ignore[assignment]
    return waypoint


def _attribute(text: str) -> str:
    """gpxpy escapes the text of an element, but not that of an attribute."""
    return escape(text, {'"': "&quot;"})


def _route(day: Day) -> GPXRoute:
    route = GPXRoute(name=day.title, number=day.day)
    for point, seconds, instant in day.passages:
        if point.position:
            # GPX has only UTC, so a time needs both a date and a zone.
            time: dt.datetime | None = instant
            if not time and day.date and point.timezone:
                time = moment(day.date, seconds, zone_info(point.timezone))
            time = time and time.astimezone(dt.UTC)
            route.points.append(GPXRoutePoint(**_point(point), time=time, comment=watch(seconds)))
    if missing := dict.fromkeys(point.name for point in day.route if not point.position):
        route.description = f"Not shown, for want of coordinates: {', '.join(missing)}"
    return route


def _track(day: Day) -> GPXTrack:
    track = GPXTrack(name=day.title, number=day.day)
    track.segments = [
        GPXTrackSegment([GPXTrackPoint(**_coordinates(point)) for point in ride.line])
        for ride in day.rides
    ]
    return track


def _point(point: Point) -> dict[str, Any]:
    assert point.position
    return {**_coordinates(point.position), "name": point.name}


def _coordinates(position: Position) -> dict[str, Any]:
    lat, lon = position
    # GPX longitudes stop just short of 180.
    return {"latitude": lat, "longitude": -180 if lon == 180 else lon}
