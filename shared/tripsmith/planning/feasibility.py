"""Refusing at once what no search could plan."""

from collections.abc import Iterator

import numpy as np

from tripsmith.errors import Faults
from tripsmith.hours.spans import check_hours, opening_spans
from tripsmith.itinerary.detours import Detours
from tripsmith.itinerary.reasons import Reasons
from tripsmith.model.problem import NEVER, Problem
from tripsmith.model.trip import Place, Trip
from tripsmith.planning.build import assemble
from tripsmith.rules.checker import Checker
from tripsmith.text import brief_clock, brief_duration
from tripsmith.travel.legs import least_travel_seconds
from tripsmith.travel.osrm import Roads


def refuse_the_impossible(trip: Trip, roads: Roads | None) -> None:
    """Raise RequestError for hours that cannot be worked out, or a demand that cannot be met."""
    has_transfer = any(day.origin != day.destination for day in trip.days)
    if not has_transfer and not any(place.must_visit for place in trip.places):
        check_hours(trip)
        return
    spans, _ = opening_spans(trip)
    problem = assemble(trip, spans, least_travel_seconds(trip, roads))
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
        if not checker.day(index, []).broken or detours.may_finish(index):
            continue
        ride = f"from {nodes[day.origin].label} to {nodes[day.destination].label}"
        seconds = int(problem.travel_seconds[day.origin, day.destination])
        if seconds >= NEVER:
            yield f"/days/{index}", f"There is no way {ride} on this day."
        else:
            yield (
                f"/days/{index}",
                f"The ride {ride} takes {brief_duration(seconds)}, so with any breaks this day "
                f"cannot end by {brief_clock(day.end)}. Give it longer hours, or set its "
                '`late_return` to "penalize".',
            )


def _impossible_visits(trip: Trip, problem: Problem, detours: Detours) -> Iterator[tuple[str, str]]:
    if not problem.must_visit.any():
        return
    reasons = Reasons(trip, problem)
    for index in np.flatnonzero(problem.must_visit).tolist():
        obstacle = reasons.obstacle(index)
        if obstacle is None or (obstacle.only_alone and detours.may_visit(index)):
            continue
        place = trip.places[index]
        yield (
            f"/places/{index}/{_demanding_field(place)}",
            f"{place.label} must be visited, but cannot be ({obstacle.reason}). {obstacle.message}",
        )


def _demanding_field(place: Place) -> str:
    if place.booked_at is not None:
        return "at"
    return "must_visit" if place.booked_day is None else "day"
