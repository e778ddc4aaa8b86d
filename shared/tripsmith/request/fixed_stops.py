"""A day's rides and calls at the hotel, as must-visits that follow the traveller's own places."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from tripsmith.errors import refusal
from tripsmith.limits import MAX_PLACES
from tripsmith.model.day import DAY_SECONDS
from tripsmith.model.stops import Purpose
from tripsmith.model.trip import Location, Place, Ride, Trip
from tripsmith.request.ride_days import around_rides
from tripsmith.request.spec import TripSpec
from tripsmith.request.stages import Stage
from tripsmith.text import brief_clock

BAG_SECONDS = 20 * 60


def with_fixed_stops(trip: Trip, spec: TripSpec, stages: list[Stage]) -> tuple[Trip, list[int]]:
    """Also, for each node of the new trip, the node of `trip` that lies in the same spot."""
    count, ends = len(trip.places), {end.id: end for end in trip.ends}
    calls = [list(_calls(stage, index, ends)) for index, stage in enumerate(stages)]
    for index, own in reversed(list(enumerate(spec.each_day))):
        if own.calls_made is not None:  # This day has begun.
            break
        if not (spec.facts.days and spec.facts.days[index].luggage is False):
            calls[index] = calls[index] or list(_rests(trip, stages[index], index))
    exits = sum(place.exit is not None for place in trip.places)
    if count + exits + sum(map(len, calls)) + 2 * len(spec.rides or ()) > MAX_PLACES:
        if spec.rides or exits or spec.luggage:
            detail = f"A trip may have {MAX_PLACES:,}, counting each `to`, and 3 for each ride."
            raise refusal("/places", detail, "over_limit")
        calls = [[] for _ in stages]
    stops = [stop for day in calls for stop in day]
    node_of = {end.id: count + n for n, end in enumerate(trip.ends)}
    sources = [*range(count), *(node_of[stop.id] for stop in stops), *node_of.values()]
    stops = [replace(s, exit=node_of[s.ride.to.id]) if s.ride else s for s in stops]
    trip, days = _inserted(trip, stops, sources), []
    for index, (day, stage) in enumerate(zip(trip.days, stages, strict=True)):
        fixed = tuple(range(count, count := count + len(calls[index])))
        direct = tuple(_direct_gaps(calls[index], stage))
        if fixed:
            day = replace(day, fixed=fixed, direct=direct, max_places=day.max_places + len(fixed))
            day = replace(day, fetches_bags=bool(stage.fetches_bags_at))
        days.append(
            replace(day, is_arrival=True) if stage.leaves_bags_at and not stage.rides else day
        )
    trip = replace(trip, days=days)
    for index, stage in enumerate(stages):
        trip = around_rides(trip, spec, index, stage.arrival)
    return trip, sources


def _call(end: Location, day: int) -> Place:
    return Place(**vars(end), visit_seconds=0, priority=0, must_visit=True, booked_day=day)


def _rests(trip: Trip, stage: Stage, index: int) -> Iterator[Place]:
    """The hotel takes the place of such a break, as a restaurant does of a meal."""
    day = trip.days[index]
    is_at_home = stage.origin and day.origin == day.destination and day.ends_at_hotel
    for pause in day.breaks if is_at_home else ():
        is_free = pause.is_at_hotel and not any(pause.name in each.meal for each in trip.places)
        if is_free and day.holds(pause) and pause.latest_end <= DAY_SECONDS:
            when = f"{brief_clock(pause.earliest_start)}-{brief_clock(pause.latest_end)}"
            rest = replace(_call(trip.nodes[day.origin], index), name=pause.name, purpose="rest")
            yield replace(rest, visit_seconds=pause.seconds, meal=(pause.name,), when=when)


def _calls(stage: Stage, day: int, ends: dict[str, Location]) -> Iterator[Place]:
    def bags(hotel: Location, purpose: Purpose) -> Place:
        return replace(_call(ends[hotel.id], day), visit_seconds=BAG_SECONDS, purpose=purpose)

    if stage.fetches_bags_at:
        yield bags(stage.fetches_bags_at, "fetch_bags")
    for ride in stage.rides:
        ends_day = ride is stage.rides[-1] and _ends_day(ride, stage)
        ride = replace(ride, origin=ends[ride.origin.id], to=ends[ride.to.id], ends_day=ends_day)
        booked_at = ride.depart + ride.held_seconds
        yield replace(_call(ride.origin, day), name=ride.name, booked_at=booked_at, ride=ride)
    if stage.leaves_bags_at:
        yield bags(stage.leaves_bags_at, "leave_bags")


def _ends_day(ride: Ride, stage: Stage) -> bool:
    return ride.wakes_on > ride.day or (ride.to == stage.destination and not stage.goes_on)


def _direct_gaps(calls: list[Place], stage: Stage) -> Iterator[int]:
    for gap, (before, after) in enumerate(pairwise([None, *calls, None])):
        has_bags = (before and before.purpose == "fetch_bags") or (
            after and after.purpose == "leave_bags"
        )
        starts_aboard = not before and after and after.ride and stage.starts_at_station
        if has_bags or starts_aboard or (before and before.ride and before.ride.ends_day):
            yield gap


def _inserted(trip: Trip, stops: list[Place], sources: list[int]) -> Trip:
    """The ends follow the places, so each gets another number."""
    if not stops:
        return trip
    shift, cells = len(stops), np.ix_(sources, sources)
    by_time, known = trip.known_by_time, trip.known_seconds
    return replace(
        trip,
        places=[
            each if each.exit is None else replace(each, exit=each.exit + shift)
            for each in (*trip.places, *stops)
        ],
        days=[
            replace(day, origin=day.origin + shift, destination=day.destination + shift)
            for day in trip.days
        ],
        hotels=tuple(node + shift for node in trip.hotels),
        known_seconds=None if known is None else known[cells],
        known_by_time=by_time and replace(by_time, rows=by_time.rows[cells]),
        matrix_nodes=tuple(np.flatnonzero(np.isin(sources, trip.matrix_nodes)).tolist()),
    )
