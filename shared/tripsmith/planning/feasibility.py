"""Refusing at once what no search could plan."""

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import islice

from tripsmith.errors import Faults
from tripsmith.hours.spans import check_hours, opening_spans
from tripsmith.itinerary.detours import Detours
from tripsmith.itinerary.obstacles import Obstacles, Reason
from tripsmith.itinerary.relaxations import with_nearest_hotel
from tripsmith.itinerary.schedule import schedule_day
from tripsmith.itinerary.violations import day_faults
from tripsmith.model.local_time import clock_remark, local_clock
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.trip import Place, Trip
from tripsmith.planning.build import assemble
from tripsmith.rules.checker import Checker
from tripsmith.sources import least_legs
from tripsmith.text import brief_duration, counted, quoted
from tripsmith.travel.osrm import Roads

_ANY_HOTEL = "the nearest of the hotels"
_BREAK_ADVICE = " Widen the break's window, or let it be `inside` a ride of 2 h or more."


def refuse_the_impossible(trip: Trip, roads: Roads | None) -> None:
    """Raise RequestError for hours that cannot be worked out, or a demand that cannot be met."""
    has_transfer = any(day.origin != day.destination for day in trip.days)
    has_minimum = any(group.least for group in trip.groups)
    if not (has_transfer or has_minimum or any(place.must_visit for place in trip.places)):
        check_hours(trip)
        return
    spans, _ = opening_spans(trip)
    problem = with_nearest_hotel(assemble(trip, spans, least_legs(trip, roads)))
    detours = Detours(problem)
    faults = Faults()
    for pointer, detail in _impossible_transfers(trip, problem, detours):
        faults.add(pointer, detail)
    faults.raise_any()
    for pointer, detail in _impossible_visits(trip, problem, detours):
        faults.add(pointer, detail)
    faults.raise_any()


def _impossible_transfers(
    trip: Trip, problem: Problem, detours: Detours
) -> Iterator[tuple[str, str]]:
    nodes, checker = trip.nodes, Checker(problem)
    for index, day in enumerate(problem.days):
        broken = checker.day(index, []).broken
        if not broken or detours.may_finish(index):
            continue
        origin = _ANY_HOTEL if day.chooses_origin else nodes[day.origin].label
        destination = _ANY_HOTEL if day.chooses_destination else nodes[day.destination].label
        ride = f"from {origin} to {destination}"
        seconds = int(problem.legs.on(index).seconds[day.origin, day.destination])
        takes = f"The ride {ride} takes {brief_duration(seconds)}"
        if seconds >= NEVER:
            yield f"/days/{index}", f"There is no way {ride} on this day."
            continue
        faults = list(day_faults(trip, problem, index, schedule_day(problem, index, [])))
        if all(code != "late_return" for _, code, _ in faults) and faults:
            _, code, message = faults[0]
            yield f"/days/{index}", f"{takes}. {message}{_BREAK_ADVICE * (code == 'missed_break')}"
        else:
            end = local_clock(problem, index, day.destination, day.end)
            yield (
                f"/days/{index}",
                f"{takes}, so with any breaks this day cannot end by {end}."
                f"{clock_remark(problem, index, day.destination)} Give it longer hours, or set its "
                '`late_return` to "penalize".',
            )


def _impossible_visits(trip: Trip, problem: Problem, detours: Detours) -> Iterator[tuple[str, str]]:
    obstacles, required = Obstacles(trip, problem), sorted(trip.required_places())

    @cache
    def certain_obstacle(place: int) -> Reason | None:
        found = obstacles.of(place)
        return None if found and found.only_alone and detours.may_visit(place) else found

    for index in required:
        if not (obstacle := certain_obstacle(index)):
            continue
        place, why = trip.places[index], f"({obstacle.reason}). {obstacle.message}"
        if place.must_visit:
            pointer = f"/places/{index}/{demanding_field(place)}"
            yield pointer, f"{place.label} must be visited, but cannot be {why}"
        else:
            follower = next(each for each in required if index in trip.places[each].after)
            demand = f"{trip.places[follower].label} must be visited after {place.label}"
            yield f"/places/{follower}/after", f"{demand}, which cannot be visited {why}"
    for number, group in enumerate(trip.groups):
        needed = group.least * (len(trip.days) if group.per_day else 1)
        possible = islice((p for p in group.places if not certain_obstacle(p)), needed)
        if (count := len(list(possible))) < needed:
            shut_out = ((trip.places[p], certain_obstacle(p)) for p in group.places)
            example = next((f" {p.label}: {why.message}" for p, why in shut_out if why), "")
            yield (
                f"/groups/{number}/min",
                f"{quoted(group.name)} needs {counted(needed, 'visit')}, but "
                f"{f'only {count}' if count else 'none'} of its places can be visited.{example}",
            )
        elif group.per_day and group.least:
            yield from islice(_short_days(problem, number), 1)


def _short_days(problem: Problem, number: int) -> Iterator[tuple[str, str]]:
    group = problem.groups[number]
    counts = Counter(day for place in group.places for day in problem.open_days(place))
    for day in (day for day in range(len(problem.days)) if counts[day] < group.least):
        yield (
            f"/groups/{number}/min",
            f"{quoted(group.name)} needs {counted(group.least, 'visit')} a day, but "
            f"{f'only {counts[day]}' if counts[day] else 'none'} of its places can be visited on "
            f"day {day + 1}, by their hours and rules.",
        )


def demanding_field(place: Place) -> str:
    if place.booked_at is not None:
        return "at"
    return "must_visit" if place.booked_day is None else "day"
