"""GPX 1.1: a waypoint for each hotel and visit, and a route for each day."""

import datetime as dt
from typing import Any
from zoneinfo import ZoneInfo

from gpxpy.gpx import GPX, GPXRoute, GPXRoutePoint, GPXWaypoint

from tripsmith.exports.options import Options
from tripsmith.exports.text import clock
from tripsmith.exports.timeline import Day, Spot, Timeline
from tripsmith.exports.zones import moment


def write(timeline: Timeline, options: Options) -> bytes:
    timeline.require_positions()
    zone = ZoneInfo(timeline.timezone) if timeline.timezone else None
    gpx = GPX()
    gpx.creator = "Tripsmith"
    gpx.name = timeline.title
    gpx.waypoints = [
        GPXWaypoint(**_point(end), symbol="Lodging") for end in timeline.ends if end.position
    ]
    for day in timeline.days:
        gpx.waypoints += [
            GPXWaypoint(
                **_point(visit.spot),
                description=f"{day.title}, {clock(visit.start)}-{clock(visit.end)}",
                type=f"Day {day.number}",
            )
            for visit in day.visits
            if visit.spot.position
        ]
        if day.steps:
            gpx.routes.append(_route(day, zone))
    return gpx.to_xml(version="1.1").encode()


def _route(day: Day, zone: ZoneInfo | None) -> GPXRoute:
    route = GPXRoute(name=day.title, number=day.number)
    times = [day.start, *(visit.start for visit in day.visits), day.end]
    for spot, seconds in zip(day.route, times, strict=True):
        if spot.position:
            # GPX has only UTC, so a time needs both a date and a zone.
            time = moment(day.date, seconds, zone).astimezone(dt.UTC) if day.date and zone else None
            route.points.append(GPXRoutePoint(**_point(spot), time=time, comment=clock(seconds)))
    if missing := [spot.name for spot in dict.fromkeys(day.route) if not spot.position]:
        route.description = f"Not shown, for want of coordinates: {', '.join(missing)}"
    return route


def _point(spot: Spot) -> dict[str, Any]:
    assert spot.position
    lat, lon = spot.position
    # GPX longitudes stop just short of 180.
    return {"latitude": lat, "longitude": -180 if lon == 180 else lon, "name": spot.name}
