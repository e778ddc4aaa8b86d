"""Each point's own time zone. A day is timed on the clock of its origin."""

from datetime import datetime, time
from zoneinfo import ZoneInfo

from tzfpy import get_tz


def zone_of(trip, id_):
    """None if the trip has one clock, or the point has no position."""
    point = trip.points.get(id_, {})
    is_local = "timezone" not in trip.request and "lat" in point
    return get_tz(point["lon"], point["lat"]) if is_local else None


def seconds_ahead(zone, other, on):
    """At noon of that date, or in standard time without one."""
    if not zone or not other or zone == other:
        return 0
    noons = [
        datetime.combine(on or datetime(2024, 1, 8), time(12), ZoneInfo(name))
        for name in (zone, other)
    ]
    here, there = (noon.utcoffset() - noon.dst() * (not on) for noon in noons)
    return round((here - there).total_seconds())
