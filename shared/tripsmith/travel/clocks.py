"""A trip's local clocks, and the one clock on which each of its days is planned: its origin's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import DAY_SECONDS, Day
from tripsmith.model.trip import Location, Notice, Trip
from tripsmith.text import listed
from tripsmith.travel.zones import noon_offset_seconds, timezone_at, zone_info

_WINTERS = (date(2026, 1, 15), date(2026, 7, 15))
"""One in each hemisphere, for a trip without dates."""

_Located = TypeVar("_Located", bound=Location)


def with_zones(
    trip: Trip, mistyped: Sequence[int], *, one_clock: bool
) -> tuple[Trip, list[Notice]]:
    """Give each point outside the trip's zone its own, unless the request asks for `one_clock`.

    The warnings are about the clocks that are then not followed.
    """
    nodes = trip.nodes
    doubtful = {nodes[node].spot for node in mistyped}

    def zoned(each: _Located) -> _Located:
        name = None if each.spot in doubtful else zone_on_land(each)
        return each if name in (None, trip.timezone) else replace(each, timezone=name)

    local = replace(trip, places=list(map(zoned, trip.places)), ends=list(map(zoned, trip.ends)))
    if one_clock:
        effect = "on which all hours and times are read. Leave `timezone` out for local times."
        return trip, list(_other_clocks(local, local.nodes, trip.timezone, effect))
    hotels = [local.ends[node - len(trip.places)] for node in trip.hotels]
    if not hotels:
        return local, []
    effect = "on which the hours and breaks of a day are read, whichever hotel is chosen."
    return local, list(_other_clocks(local, hotels, local.zone_of(hotels[0]), effect))


def _other_clocks(
    trip: Trip, locations: Sequence[Location], zone: str | None, effect: str
) -> Iterator[Notice]:
    differing = sorted(
        other
        for other in set(map(trip.zone_of, locations))
        if other and any(_ahead(trip, day, other, zone) for day in range(len(trip.days)))
    )
    if differing:
        message = f"the clocks there ({listed(differing)}) differ from those of {zone}, {effect}"
        elsewhere = [each for each in locations if trip.zone_of(each) in differing]
        yield Notice.about(elsewhere, "other_timezone", message)


def clock_shifts(trip: Trip, zones: Sequence[str | None] | None = None) -> NDArray[np.int32]:
    """[day, k]: the seconds by which the clocks in `zones[k]` are ahead of the day's origin's.

    By default they are the nodes'. It is at most half a day either way: across the date line, only
    the time of day is compared, unless the day has a ride.
    """
    nodes = trip.nodes
    zones = list(map(trip.zone_of, nodes)) if zones is None else zones
    shifts = np.zeros((len(trip.days), len(zones)), np.int32)
    if any(each.timezone for each in nodes):
        for index, day in enumerate(trip.days):
            origin = trip.zone_of(nodes[day.origin])
            ahead = {zone: _ahead(trip, index, zone, origin) for zone in set(zones)}
            shifts[index] = [ahead[zone] for zone in zones]
    has_ride = np.array([[len(trip.stretches(day)) > 1] for day in trip.days])
    return np.where(has_ride, shifts, (shifts + DAY_SECONDS // 2) % DAY_SECONDS - DAY_SECONDS // 2)


def planned_days(trip: Trip) -> tuple[Day, ...]:
    """Each day on its origin's clock. A request's `end_time` is local to where the day ends."""
    nodes = trip.nodes
    shifts = clock_shifts(trip, [trip.zone_of(nodes[day.destination]) for day in trip.days])
    return tuple(
        replace(day, end=min(max(day.end - shift, day.start + 1), day.start + DAY_SECONDS))
        if shift and not day.open_end
        else day
        for day, shift in zip(trip.days, shifts.diagonal().tolist(), strict=True)
    )


def moment_at(trip: Trip, day: int, location: Location, seconds: int) -> datetime | None:
    """A time on the day's clock as the instant that it is at `location`, given dates and a zone.

    A time that happens twice is the first, and one that is skipped moves on by the gap.
    """
    on, name = trip.date_of(day), trip.zone_of(location)
    if on is None or name is None:
        return None
    origin = trip.ends[trip.days[day].origin - len(trip.places)]
    seconds += _ahead(trip, day, name, trip.zone_of(origin))
    local = datetime.combine(on, time(), zone_info(name)) + timedelta(seconds=seconds)
    return local.astimezone(UTC).astimezone(local.tzinfo)


def zone_on_land(location: Location) -> str | None:
    """A boat trip keeps the time of its harbour."""
    name = timezone_at(*location.spot) if location.spot else None
    return None if name is None or name.startswith("Etc/") else name


def _ahead(trip: Trip, day: int, zone: str | None, other: str | None) -> int:
    if zone == other or zone is None or other is None:
        return 0
    on = trip.date_of(day)
    return offset_seconds(zone, on) - offset_seconds(other, on)


def offset_seconds(zone: str, on: date | None) -> int:
    """At noon. Without a date, it is that of standard time."""
    if on is None:
        return min(offset_seconds(zone, each) for each in _WINTERS)
    return noon_offset_seconds(zone, on)
