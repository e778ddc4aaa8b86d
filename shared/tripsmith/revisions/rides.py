"""What follows from a change to the booked rides: the night's hotel, and today's plan."""

from collections import Counter
from collections.abc import Iterator
from typing import TypeVar

from msgspec.structs import replace

from tripsmith.model.day import DAY_SECONDS, SMALL_HOURS
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import DoneStop, Stop
from tripsmith.request.rides import departure
from tripsmith.request.spec import LocationSpec, RideSpec, TripSpec
from tripsmith.shapes import Clock

S = TypeVar("S", Stop, DoneStop)


def spot_of(end: LocationSpec) -> object:
    return end.id or (end.lat, end.lon)


def same_rides(before: TripSpec, spec: TripSpec) -> Iterator[tuple[RideSpec, RideSpec]]:
    """Each as it was and as it is, if it was the only one between its ends."""
    old, new = (
        [((spot_of(ride.origin), spot_of(ride.to)), ride) for ride in each.rides or ()]
        for each in (before, spec)
    )
    counts, now = Counter(way for way, _ in old), dict(new)
    return ((ride, now[way]) for way, ride in old if counts[way] == 1 and way in now)


def with_beds_following(spec: TripSpec, before: TripSpec) -> TripSpec:
    """The hotel that a ride leads to is reached on whichever day that ride now is."""
    days, was = list(spec.each_day), before.each_day
    for ride, new in same_rides(before, spec):
        left, leaves = departure(before, ride)[0], departure(spec, new)[0]
        is_last = ride is _rides_on(before, left)[-1]
        old, now = left + _is_overnight(ride), leaves + _is_overnight(new)
        bed = was[old].destination if is_last and 0 <= old < len(was) else None
        if not bed or old == now or not 0 <= now < len(days):
            continue
        if days[now].destination not in (None, bed):
            continue
        for n in range(old, min(max(old, now) + 1, len(days))):
            ends = {"origin": days[n].origin, "destination": days[n].destination}
            days[n] = replace(days[n], **{key: None for key, end in ends.items() if end == bed})
        days[now] = replace(days[now], destination=bed)
    return spec if tuple(days) == spec.each_day else spec.with_days(days)


def _is_overnight(ride: RideSpec) -> bool:
    return SMALL_HOURS <= ride.arrive % DAY_SECONDS < ride.depart


def _rides_on(spec: TripSpec, index: int) -> list[RideSpec]:
    rides = (ride for ride in spec.rides or () if departure(spec, ride)[0] == index)
    return sorted(rides, key=lambda ride: departure(spec, ride))


def as_rebooked(today: PlannedDay, spec: TripSpec, now: int) -> PlannedDay:
    """With its rides at their new times. One that is yet to leave was not taken after all."""
    booked = iter(_rides_on(spec, today.day - 1))

    def retimed(stops: tuple[S, ...], are_done: bool) -> Iterator[S]:
        later, is_reached = 0, True
        for stop in stops:
            start, end = stop.start or 0, stop.end or 0
            if stop.kind == "ride":
                ride = next(booked, None)
                leaves = departure(spec, ride)[1] if ride else start
                is_reached &= bool(ride) and not (are_done and leaves > max(now, start))
                later = ((ride.arrive if ride else end) - end + DAY_SECONDS // 2) % DAY_SECONDS
                later -= DAY_SECONDS // 2
                stop = replace(stop, start=Clock(leaves), end=Clock(end + later))
            elif stop.purpose == "arrival":
                stop = replace(stop, start=Clock(start + later), end=Clock(end + later))
            if is_reached or not (stop.kind == "ride" or stop.purpose in ("arrival", "leave_bags")):
                yield stop

    done = today.done and tuple(retimed(today.done, are_done=True))
    return replace(today, done=done, stops=tuple(retimed(today.stops, are_done=False)))
