"""Warnings about a plan that keeps the rules, but that a traveller should look at twice."""

from collections.abc import Iterator, Mapping, Sequence

from tripsmith.itinerary.day_facts import walking_advice
from tripsmith.itinerary.obstacles import Reason
from tripsmith.itinerary.timetable import Timetable
from tripsmith.itinerary.violations import lateness
from tripsmith.itinerary.wording import Amount, Fact, Finding
from tripsmith.model.problem import Problem
from tripsmith.model.trip import Place

_LONG_RIDES_SECONDS = 5 * 3600
_MOST_CAUSES_NAMED = 3
_MOST_SHARE_TOO_FAR = 1 / 3
"""Of the places' worth."""


def day_notices(
    problem: Problem, timetables: Sequence[Timetable], lived: Sequence[Timetable]
) -> Iterator[Finding]:
    """What has given way on each day. What a hard rule forbids is a violation instead."""
    required = problem.trip.required_places()
    for index, timetable in enumerate(timetables):
        day, late, route = timetable.day, timetable.late_seconds, timetable.route
        if late and day.may_return_late and not day.open_end:
            fault = lateness(problem, index, timetable)
            told = Fact("late_return.allowed", day=index, late=late, fault=fault)
            yield Finding([told] if day.is_over else [told, Fact("forbid_late")], fault.about)
        for pause in lived[index].forgone:
            needed = [problem.places[n] for n in sorted(required.intersection(route))]
            causes = _causes(needed, timetable) or Fact("for.stops")
            start, end = pause.earliest_start, min(pause.latest_end, day.end)
            told = Fact(
                "break_missed", day=index, name=pause.name, causes=causes, start=start, end=end
            )
            yield Finding([told], needed)
        if passed := list(_soft_limits_passed(problem, index, lived[index])):
            is_over = timetable.busy_seconds > (timetable.busy_limit_seconds or 0)
            about = [
                problem.places[n] for n in route if n in required or (is_over and route == [n])
            ]
            about = [place for place in about if not place.is_fixed]
            causes = _causes(about, timetable)
            kind = "pace_exceeded.for" if causes else "pace_exceeded"
            told = Fact(kind, day=index, pace=day.pace, causes=causes, passed=passed)
            yield Finding([told], about)


def _causes(places: list[Place], timetable: Timetable) -> list[Amount]:
    is_transfer = timetable.origin != timetable.destination and not timetable.day.open_end
    ride = [Fact("for.ride" if timetable.day.is_resumed else "for.transfer")] * is_transfer
    if len(places) > _MOST_CAUSES_NAMED:
        return [*ride, Fact("for.must_visits", count=len(places))]
    return [*ride, *places]


def _soft_limits_passed(problem: Problem, index: int, timetable: Timetable) -> Iterator[Fact]:
    day = timetable.day
    if day.busy_is_soft and timetable.busy_seconds > day.max_busy_seconds:
        yield Fact("soft.busy", busy=timetable.busy_seconds, limit=day.max_busy_seconds)
    if day.walk_is_soft and timetable.walk_meters > day.max_walk_meters:
        yield Fact("soft.walk", walk=timetable.walk_meters, limit=day.max_walk_meters)
    for stop in timetable.visits if day.margin_is_soft else ():
        if stop.on_time and (spare := stop.start - stop.arrive) < stop.margin_seconds:
            at = problem.clock(index, stop.node, stop.start)
            yield Fact("soft.margin", spare=spare - spare % 60, at=at, margin=stop.margin_seconds)


def base_notices(
    problem: Problem, timetables: Sequence[Timetable], left_out: Mapping[int, Reason]
) -> Iterator[Finding]:
    """Under a pace, where the plan is poor for where the traveller stays or how they get about."""
    too_far = [place for place, why in left_out.items() if why.code == "too_far"]
    worth, places = problem.worth, problem.places
    if len(too_far) > 1 and worth[too_far].sum() > _MOST_SHARE_TOO_FAR * worth.sum():
        told = Fact("much_too_far", count=len(too_far), total=len(places))
        yield Finding(
            [told, walking_advice(problem.trip.travel_mode)], [places[n] for n in too_far]
        )
    trip = problem.trip
    rides = {
        index: _ride_seconds(each)
        for index, each in enumerate(timetables)
        if each.origin == each.destination or trip.mode_on(index) == "taxi"
        if _ride_seconds(each) > max(_LONG_RIDES_SECONDS, each.busy_seconds / 2)
    }
    if rides:
        is_round = all(timetables[n].origin == timetables[n].destination for n in rides)
        kind = "long_rides" if is_round and not trip.rides else "long_rides.booked"
        higher = Fact("higher") if problem.hotels else None
        told = Fact(kind, days=list(rides), rides=list(rides.values()), higher=higher)
        stops = (places[n] for index in rides for n in timetables[index].route)
        yield Finding([told], [place for place in stops if not place.is_fixed])


def _ride_seconds(timetable: Timetable) -> int:
    return sum(stop.travel_seconds for stop in timetable.visits) + timetable.return_seconds
