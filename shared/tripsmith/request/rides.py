"""Booked rides: the day of each, how long it takes, and that none leaves before the last is in."""

from dataclasses import replace
from datetime import timedelta
from itertools import pairwise

from tripsmith.errors import Faults
from tripsmith.model.day import DAY_SECONDS, SMALL_HOURS
from tripsmith.model.trip import Location, Ride
from tripsmith.request.dates import check_booked_day
from tripsmith.request.defaults import first
from tripsmith.request.ends import Ends
from tripsmith.request.spec import RideSpec, TripSpec
from tripsmith.text import brief_clock, quoted
from tripsmith.travel.clocks import offset_seconds, zone_on_land

_MARGIN_SECONDS = {"flight": 120 * 60, "train": 20 * 60, "bus": 20 * 60, "ferry": 20 * 60}
_EXIT_SECONDS = {"flight": 45 * 60}


def booked_rides(spec: TripSpec, ends: Ends, faults: Faults) -> list[Ride]:
    """In the order in which they leave."""
    found, said = [], set()
    for index, own in enumerate(spec.rides or ()):
        pointer = f"/rides/{index}"
        if not (own.day or own.date):
            faults.add(f"{pointer}/day", "Give its `day` or its `date`.", "required")
        leaves_utc, ride = _timed(spec, own, pointer, ends)
        check_booked_day(spec, ride.name, own.day, own.date, pointer, faults)
        found.append((leaves_utc, ride))
        said |= set() if own.exit_seconds is None else {pointer}
        if ride.origin == ride.to:
            detail = "It ends where it starts. A round trip is a place with `day` and `at`."
            faults.add(f"{pointer}/to", detail, "contradiction")
        if not ride.seconds:
            faults.add(f"{pointer}/arrive", "It arrives just as it leaves.", "contradiction")
    found.sort(key=lambda each: each[0])
    rides = [ride for _, ride in found]
    for number, ((left, before), (leaves, ride)) in enumerate(pairwise(found)):
        if before.pointer not in said:  # The usual time to get out never costs a connection.
            half = max(leaves - left - before.seconds - ride.margin_seconds, 0) // 120 * 60
            rides[number] = replace(before, exit_seconds=min(before.exit_seconds, half))
        if leaves < left + before.seconds or ride.day < before.wakes_on:
            days, arrival = divmod(before.arrive, DAY_SECONDS)
            faults.add(
                f"{ride.pointer}/depart",
                f"It leaves before {quoted(before.name)} is in, at {brief_clock(arrival)} on day "
                f"{before.day + days + 1}.",
                "contradiction",
            )
    faults.raise_any()
    return rides


def departure(spec: TripSpec, ride: RideSpec) -> tuple[int, int]:
    """The index of its day, and its time on that. The small hours belong to the evening before."""
    day = first(ride.day, spec.day_on(ride.date), default=1) - 1
    is_last_night = ride.depart < SMALL_HOURS and day > 0
    return day - is_last_night, ride.depart + DAY_SECONDS * is_last_night


def _timed(spec: TripSpec, own: RideSpec, pointer: str, ends: Ends) -> tuple[int, Ride]:
    """With its departure in seconds from the trip's first midnight in UTC."""
    origin, to = ends.at[f"{pointer}/from"], ends.at[f"{pointer}/to"]
    on = own.date or (spec.start_date and spec.start_date + timedelta((own.day or 1) - 1))
    zones = [spec.timezone or _zone(end) for end in (origin, to)]
    here, there = (offset_seconds(zone or zones[0] or zones[1] or "UTC", on) for zone in zones)
    seconds = (own.arrive - there) - (own.depart - here)
    seconds = seconds if own.arrive >= DAY_SECONDS and seconds > 0 else seconds % DAY_SECONDS
    day, depart = departure(spec, own)
    return day * DAY_SECONDS + depart - here, Ride(
        pointer=pointer,
        name=own.name or f"{own.mode.capitalize()} to {to.name}",
        mode=own.mode,
        origin=origin,
        to=to,
        day=day,
        depart=depart,
        arrive=depart + seconds + there - here,
        seconds=seconds,
        margin_seconds=first(own.margin_seconds, default=_MARGIN_SECONDS[own.mode]),
        has_own_margin=own.margin_seconds is not None,
        exit_seconds=first(own.exit_seconds, default=_EXIT_SECONDS.get(own.mode, 0)),
    )


def _zone(end: Location) -> str | None:
    return zone_on_land(end) if end.spot and abs(end.spot[0]) <= 90 else None
