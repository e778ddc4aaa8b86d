"""The defaults that depend on where a trip's places are: its mode, and hours that fit.

They go into the spec's `facts`. What the traveller did say holds.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import RequestError
from tripsmith.hours.spans import opening_spans
from tripsmith.hours.when import when_spans
from tripsmith.model.catalog import Catalog
from tripsmith.model.day import DAY_SECONDS, EVENING, NEVER, Day
from tripsmith.model.pace import defaults
from tripsmith.model.trip import Place, Trip
from tripsmith.planning.extent import extent
from tripsmith.planning.luggage import days_going_straight_on
from tripsmith.regions.region import region_of
from tripsmith.request.defaults import first, own_modes, pace_of
from tripsmith.request.spec import DaySpec, TripSpec
from tripsmith.shapes import overlaid
from tripsmith.travel.clocks import clock_shifts
from tripsmith.travel.known import travelled_points
from tripsmith.travel.legs import trip_legs
from tripsmith.travel.modes import of_each_mode
from tripsmith.travel.whereabouts import times_away

_HOUR = 3600
_LONGEST_NIGHT_OUT = 20 * _HOUR
_EVENING_OUT = 3 * _HOUR
_SMALL_HOURS = 4 * _HOUR
"""A booking before this could mean either night, so it moves nothing."""
_MOST_TIMED = 100
_RIDE_CAUTION, _SPARE_SECONDS = 1.5, 20 * 60
"""Defaults are settled on estimates, and real rides may be longer."""


class Settled(NamedTuple):
    spec: TripSpec
    trip: Trip


Make = Callable[[TripSpec], Settled]
_Starts = dict[int, list[list[tuple[int, int]]]]
"""[place][day]: the (first, last) times at which a visit could start, whatever the day's hours."""


def sensible_hours(spec: TripSpec) -> tuple[DaySpec, ...]:
    """One time alone must not make a day that lasts until the same time tomorrow."""
    usual, days = defaults(pace_of(spec)), []
    for day in spec.each_day:
        start, end = _said_hours(spec, day)
        is_early = end is not None and end + DAY_SECONDS - usual.start_time > _LONGEST_NIGHT_OUT
        if end is None and start is not None and start >= usual.end_time:
            is_transfer = day.origin or day.destination
            days.append(DaySpec(end_time=start + (_HOUR if is_transfer else _EVENING_OUT)))
        elif start is None and end is not None and is_early and end <= usual.start_time:
            days.append(DaySpec(start_time=end - _HOUR))
        else:
            days.append(DaySpec())
    return tuple(days)


def _said_hours(spec: TripSpec, day: DaySpec) -> tuple[int | None, int | None]:
    start = first(day.start_time, default=spec.start_time)
    return start, first(day.end_time, default=spec.end_time)


def picked_mode(
    bare: Settled, suggested_from: Catalog | None, make: Make, may_ride: Callable[[], bool]
) -> str | None:
    """`bare` is the trip by car with only the listed places. None if it is to stay so."""
    spec, trip = bare
    will_have_times = suggested_from and suggested_from.travel_seconds is not None
    has_times = trip.known_seconds is not None or spec.travel.matrix or will_have_times
    if not trip.pace or spec.travel.mode or spec.facts.travel_mode or has_times:
        return None
    if all(own_modes(spec)):
        return None
    size = extent(trip, suggested_from)
    if size == "walk":
        return "foot"
    with suppress(RequestError):
        if may_ride():
            from tripsmith.transit.service import service_for

            ridden = make(spec.with_facts(travel_mode="transit")).trip
            service_for(ridden)
            if (region := region_of(ridden)) and region.holds(travelled_points(ridden)).all():
                return "transit"
    return "taxi" if size == "town" else None


def giving_way(settled: Settled, make: Make) -> Settled:
    """What the traveller left to a default makes room for what they demand."""
    spec, trip = settled
    has_transfer = any(day.origin != day.destination for day in trip.days)
    has_default = any(None in _said_hours(spec, day) for day in spec.each_day)
    timed = _possible_starts(trip) if has_default else {}
    starts, dawns = _evening_starts(trip, timed), _dawn_starts(spec, trip, timed)
    if not (has_transfer or starts or dawns or any(place.must_visit for place in trip.places)):
        return settled
    legs = of_each_mode(trip, lambda each: trip_legs(each, None)[0])
    rides = [np.where(table.seconds < NEVER, table.seconds, 0) for table in legs.tables]
    shifts = clock_shifts(trip)
    days = tuple(
        overlaid(day, _wider_hours(settled, n, rides[legs.table_of_day[n]], shifts, starts, dawns))
        for n, day in enumerate(spec.facts.days)
    )
    if days != spec.facts.days:
        spec, trip = make(spec.with_facts(days=days))
    if hurried := days_going_straight_on(spec, trip, legs):
        days = tuple(
            overlaid(day, DaySpec(luggage=False)) if n in hurried else day
            for n, day in enumerate(days)
        )
        spec, trip = make(spec.with_facts(days=days))
    return Settled(spec, trip)


def _possible_starts(trip: Trip) -> _Starts:
    """With a pace, of the own places with times. Of a longer list, some must be left out anyway."""
    own = [n for n, place in enumerate(trip.sights) if not place.suggested]
    own = [n for n in own if _is_timed(trip.places[n])][:_MOST_TIMED]
    if not (own and trip.pace):
        return {}
    whole = replace(trip, days=list(map(_from_dawn_to_midnight, trip.days)))
    spans = opening_spans(whole, own)[0].tolist()
    when = when_spans(whole)[0] if any(trip.places[n].when for n in own) else {}
    away = times_away(trip)

    def starts(column: int, node: int, index: int) -> list[tuple[int, int]]:
        place = trip.places[node]
        wished = when[node][index].tolist() if place.when else [(0, NEVER)]
        entries = place.entry_times or (0, NEVER)
        both = (
            (max(opens, since, min(entries)), min(closes, until) - place.visit_seconds)
            for opens, closes in spans[index][column]
            for since, until in wished
        )
        fitting = ((a, min(b, max(entries))) for a, b in both if place.may_be_on(index))
        gone = [each for each in away.get(node, ()) if each.day == index]
        near = (s for s in fitting if not any(g.since <= s[0] and s[1] < g.until for g in gone))
        return [(a, b) for a, b in near if a <= b and a < DAY_SECONDS]

    def is_by_day(column: int, node: int) -> bool:
        """As nearly all are, on their first open day."""
        return not trip.places[node].meal and any(
            day.start < last and max(first, day.start) < EVENING
            for index, day in enumerate(trip.days)
            for first, last in starts(column, node, index)
        )

    return {
        node: [starts(column, node, index) for index in range(len(trip.days))]
        for column, node in enumerate(own)
        if not is_by_day(column, node)
    }


def _from_dawn_to_midnight(day: Day) -> Day:
    return replace(day, start=min(day.start, _SMALL_HOURS), end=max(day.end, DAY_SECONDS))


def _evening_starts(trip: Trip, timed: _Starts) -> dict[int, list[int]]:
    """Of those that can be seen only in the evening: their first start on each day, or `NEVER`."""

    def first_start(place: Place, day: Day, spans: list[tuple[int, int]]) -> int:
        meals = [each.earliest_start for each in day.breaks if each.name in place.meal]
        floor = max(day.start, min(meals, default=0))
        return min((max(a, floor) for a, b in spans if floor <= b), default=NEVER)

    starts = {
        node: [first_start(trip.places[node], *each) for each in zip(trip.days, spans, strict=True)]
        for node, spans in timed.items()
    }
    return {node: each for node, each in starts.items() if EVENING <= min(each) < DAY_SECONDS}


def _dawn_starts(spec: TripSpec, trip: Trip, timed: _Starts) -> dict[int, tuple[int, int]]:
    """Of those that are over before any day begins: the first day that may begin sooner for one,
    and its last start then."""
    free = [
        n
        for n, (day, said) in enumerate(zip(trip.days, spec.each_day, strict=True))
        if _said_hours(spec, said)[0] is None and not (day.is_arrival or day.is_resumed)
    ]
    found = {}
    for node, spans in timed.items():
        lasts = [max((last for _, last in each), default=0) for each in spans]
        is_over = all(last <= day.start for last, day in zip(lasts, trip.days, strict=True))
        days = [n for n in free if lasts[n] >= _SMALL_HOURS]
        if is_over and days and not trip.places[node].meal:
            found[node] = days[0], lasts[days[0]]
    return found


def _is_timed(place: Place) -> bool:
    is_timed = place.when or place.entry_times or place.meal
    return place.booked_at is None and bool(is_timed or place.opening_hours != Place.opening_hours)


def _wider_hours(
    settled: Settled,
    index: int,
    rides: NDArray[np.int32],
    shifts: NDArray[np.int32],
    starts: dict[int, list[int]],
    dawns: dict[int, tuple[int, int]],
) -> DaySpec:
    spec, trip = settled
    day, usual = trip.days[index], defaults(trip.pace)
    said_start, said_end = _said_hours(spec, spec.each_day[index])
    plain = first(said_start, default=usual.start_time), first(said_end, default=usual.end_time)
    if not trip.pace and (day.start, day.end) == plain:
        return DaySpec()  # The paper's score measures a day against its hours.

    def allowed(origins: list[int], destinations: list[int]) -> int:
        ways = rides[np.ix_(origins, destinations)]
        if day.fixed:  # Of the legs that are open, a booking has the shortest.
            ways = ways.min(where=ways > 0, initial=ways.max())
        ride = ways.max()
        return int(_RIDE_CAUTION * ride + _SPARE_SECONDS) // 60 * 60

    origins, destinations = trip.origins_of(day), trip.destinations_of(day)
    origins, destinations = [*origins, *day.fixed], [*destinations, *day.fixed]
    has_ride = len(trip.stretches(day)) > 1
    start, end = day.start, day.end
    is_transfer = day.origin != day.destination and not (day.open_end or has_ride)
    if is_transfer and said_end is not None:
        start = min(start, end - allowed([day.origin], [day.destination]))
    elif is_transfer:
        end = max(end, start + allowed([day.origin], [day.destination]))
    booked = [n for n, place in enumerate(trip.places) if _may_be_booked_on(place, index)]
    shift = int(shifts[index, day.destination])
    due = {node: at[index] + shift for node, at in starts.items() if at[index] < DAY_SECONDS}
    for node in booked if trip.pace else ():
        if (at := day.on_clock(trip.places[node].booked_at or 0)) >= _SMALL_HOURS:
            start = min(start, at - day.booking_margin_seconds - allowed(origins, [node]))
            due[node] = at
    for node, at in due.items():
        way_back = 0 if day.open_end else allowed([node], destinations)
        end = max(end, at + trip.places[node].visit_seconds + way_back)
    early = [last - allowed(origins, [node]) for node, (on, last) in dawns.items() if on == index]
    start = min([start, *early])
    is_earlier = said_start is None and start < day.start
    start = max(start, 0, day.end - DAY_SECONDS) if is_earlier else day.start
    is_late_arrival = is_transfer and said_end is None and day.start >= usual.end_time
    is_pinned = booked or any(place.booked_day == index for place in trip.sights)
    is_only_the_way = trip.pace and is_earlier and not early and usual.start_time < day.end
    return DaySpec(
        start_time=start if is_earlier else None,
        visits_from=usual.start_time if is_only_the_way else None,
        end_time=min(end, start + DAY_SECONDS) if said_end is None and end > day.end else None,
        max_places=0 if is_late_arrival and not is_pinned else None,
    )


def _may_be_booked_on(place: Place, day: int) -> bool:
    return place.booked_at is not None and not place.ride and place.may_be_on(day)
