"""Warnings about a plan that keeps the rules, but that a traveller should look at twice."""

from collections.abc import Iterator, Mapping, Sequence

from tripsmith.itinerary.obstacles import Reason
from tripsmith.itinerary.timetable import Timetable
from tripsmith.itinerary.violations import UNMET_DEMANDS, Violation, ids_in, lateness
from tripsmith.itinerary.wording import days_named, walking_advice
from tripsmith.model.local_time import local_clock
from tripsmith.model.problem import Problem
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.text import brief_distance, brief_duration, counted, listed, whole_minutes

_LONG_RIDES_SECONDS = 5 * 3600
_MOST_CAUSES_NAMED = 3
_MOST_SHARE_TOO_FAR = 1 / 3
"""Of the places' worth."""


def broken_rule_notices(broken: list[Violation]) -> list[Notice]:
    return [Notice("rule_broken", each.told, ids_in([each])) for each in broken]


def initial_route_notices(found: list[Violation]) -> Iterator[Notice]:
    """Adding a must-visit to an earlier plan is the usual reason to start from one."""
    if broken := [each for each in found if each.code not in UNMET_DEMANDS]:
        message = "`initial_routes` break the rules, so the search started from what fits of them."
        yield Notice("initial_routes_invalid", f"{message} {broken[0].told}", ids_in(broken))


def day_notices(trip: Trip, problem: Problem, timetables: Sequence[Timetable]) -> Iterator[Notice]:
    """`late_return` and `pace_exceeded`. What a hard rule forbids is a violation instead."""
    for index, timetable in enumerate(timetables):
        day = timetable.day
        if timetable.late_seconds and day.may_return_late and not day.open_end:
            late = whole_minutes(timetable.late_seconds)
            message = (
                f"Day {index + 1} ends {late} late: {lateness(trip, problem, index, timetable)}"
            )
            if not day.is_over:
                message += ' Set `late_return` to "forbid" to be back in time.'
            yield Notice("late_return", message, [trip.nodes[timetable.destination].id])
        if passed := list(_soft_limits_passed(trip, problem, index, timetable)):
            required = trip.required_places()
            stops = [trip.places[node] for node in timetable.route]
            causes = [trip.places[node] for node in timetable.route if node in required]
            if len(stops) == 1 and timetable.busy_seconds > (timetable.busy_limit_seconds or 0):
                causes = stops
            message = f"Day {index + 1} goes beyond the {trip.pace} pace{_for(causes, timetable)}: "
            yield Notice("pace_exceeded", f"{message}{listed(passed)}.", [p.id for p in causes])


def _for(causes: list[Place], timetable: Timetable) -> str:
    is_transfer = timetable.origin != timetable.destination and not timetable.day.open_end
    ride = "the ride to its end" if timetable.day.is_resumed else "its transfer"
    named = [place.label for place in causes]
    if len(named) > _MOST_CAUSES_NAMED:
        named = [f"its {len(named)} must-visits"]
    named = [ride] * is_transfer + named
    return f" for {listed(named)}" if named else ""


def _soft_limits_passed(
    trip: Trip, problem: Problem, index: int, timetable: Timetable
) -> Iterator[str]:
    day = timetable.day
    if day.busy_is_soft and timetable.busy_seconds > day.max_busy_seconds:
        busy, limit = map(whole_minutes, (timetable.busy_seconds, day.max_busy_seconds))
        yield f"{busy} of visits and travel instead of {limit}"
    if day.walk_is_soft and timetable.walk_meters > day.max_walk_meters:
        walk, limit = map(brief_distance, (timetable.walk_meters, day.max_walk_meters))
        yield f"{walk} on foot instead of {limit}"
    for stop in timetable.visits if day.margin_is_soft else ():
        if stop.on_time and (spare := stop.start - stop.arrive) < stop.margin_seconds:
            at = local_clock(problem, index, stop.node, stop.start)
            early, margin = map(brief_duration, (spare - spare % 60, stop.margin_seconds))
            yield f"{early} to spare before the booking at {at} instead of {margin}"


def base_notices(
    trip: Trip, problem: Problem, timetables: Sequence[Timetable], left_out: Mapping[int, Reason]
) -> Iterator[Notice]:
    """Under a pace, where the plan is poor for where the traveller stays or how they get about."""
    too_far = [place for place, why in left_out.items() if why.reason == "too_far"]
    worth = problem.worth
    if len(too_far) > 1 and worth[too_far].sum() > _MOST_SHARE_TOO_FAR * worth.sum():
        message = (
            f"The walking limit alone keeps out {len(too_far)} of the "
            f"{counted(len(trip.places), 'place')}. {walking_advice(trip.travel_mode)}"
        )
        yield Notice("much_too_far", message, [trip.places[place].id for place in too_far])
    rides = {
        index: _ride_seconds(each)
        for index, each in enumerate(timetables)
        if each.origin == each.destination
        and _ride_seconds(each) > max(_LONG_RIDES_SECONDS, each.busy_seconds / 2)
    }
    if rides:
        advice = "a higher `max_hotel_changes`" if trip.hotels else "`max_hotel_changes`"
        message = (
            f"Getting there and back takes longer than the visits on {days_named(rides)}: "
            f"{listed(list(map(whole_minutes, rides.values())))}. To sleep nearer, give `hotels` "
            f"along the way and {advice}."
        )
        stops = [trip.places[node].id for index in rides for node in timetables[index].route]
        yield Notice("long_rides", message, stops)


def _ride_seconds(timetable: Timetable) -> int:
    return sum(stop.travel_seconds for stop in timetable.visits) + timetable.return_seconds
