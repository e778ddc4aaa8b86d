"""From a trip to the arrays of a `Problem`."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.hours.spans import opening_spans
from tripsmith.model.problem import Problem, Routes
from tripsmith.model.solver import Solver
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.travel.legs import travel_seconds
from tripsmith.travel.osrm import Roads


@dataclass(frozen=True)
class Built:
    trip: Trip
    problem: Problem
    notices: list[Notice]
    """The trip's own, and those about its hours and travel times."""

    @property
    def solver(self) -> Solver:
        return self.trip.solver

    @property
    def initial_routes(self) -> Routes | None:
        return self.trip.initial_routes


def build_problem(
    trip: Trip | Mapping[str, Any],
    roads: Roads | None = None,
    give_up: Callable[[], bool] | None = None,
) -> Built:
    """`trip` may be in its stored form. Once `give_up()` is true, `roads` is not waited for."""
    if not isinstance(trip, Trip):
        trip = Trip.from_stored(trip)
    spans, hours_notices = opening_spans(trip)
    seconds, travel_notices = travel_seconds(trip, roads, give_up)
    notices = [*trip.notices, *hours_notices, *travel_notices]
    return Built(trip, assemble(trip, spans, seconds), notices)


def assemble(trip: Trip, spans: NDArray[np.int32], seconds: NDArray[np.int32]) -> Problem:
    places = trip.places
    return Problem(
        days=tuple(trip.days),
        travel_seconds=seconds,
        visit_seconds=np.array([place.visit_seconds for place in places], np.int32),
        rating=_ratings(places),
        cost=np.array([place.cost for place in places], np.float64),
        priority=np.array([place.priority for place in places], np.float64),
        must_visit=np.array([place.must_visit for place in places], np.bool_),
        booked_day=_or_minus_one([place.booked_day for place in places]),
        booked_at=_or_minus_one([place.booked_at for place in places]),
        spans=spans,
        budget=math.inf if trip.budget is None else trip.budget,
        weights=trip.weights,
        coverage=trip.coverage,
    )


def _ratings(places: list[Place]) -> NDArray[np.float64]:
    rated = [place.rating for place in places if place.rating is not None] or [0.0]
    # Rounding can put the mean of equal ratings just outside them, and make a range of nothing.
    mean = min(max(math.fsum(rated) / len(rated), min(rated)), max(rated))
    return np.array([mean if p.rating is None else p.rating for p in places], np.float64)


def _or_minus_one(values: list[int | None]) -> NDArray[np.int32]:
    return np.array([-1 if value is None else value for value in values], np.int32)
