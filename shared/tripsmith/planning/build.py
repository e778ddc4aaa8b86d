"""From a trip to the arrays of a `Problem`."""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.hours.spans import last_entry_spans, opening_spans
from tripsmith.hours.when import WhenSpans, is_visited_by_daylight, when_spans
from tripsmith.itinerary.wording import Finding
from tripsmith.model.legs import Legs
from tripsmith.model.problem import Problem
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.model.windows import VisitRules
from tripsmith.model.worth import interest, kinds, worth
from tripsmith.planning.food import Food
from tripsmith.sources import travel_for
from tripsmith.travel.clocks import clock_shifts, planned_days
from tripsmith.travel.osrm import Roads
from tripsmith.travel.source import Travel
from tripsmith.travel.whereabouts import times_away


@dataclass(frozen=True)
class Built:
    problem: Problem
    notices: Sequence[Notice | Finding]
    """The trip's own, and those about its hours and travel times."""
    travel: Travel


def build_problem(
    trip: Trip,
    roads: Roads | None = None,
    deadline: Deadline = NO_DEADLINE,
    is_searched: bool = False,
) -> Built:
    """Opening hours and `roads` each get a share of the `deadline`, and warn if they need more."""
    spans, hours_notices = opening_spans(trip, deadline=deadline)
    when, when_notices = when_spans(trip, deadline)
    travel = travel_for(trip, roads, deadline, is_searched)
    notices = [*trip.notices, *hours_notices, *when_notices, *travel.notices]
    problem = assemble(trip, spans, travel.legs, when)
    if trip.pace and any(pause.is_meal for day in trip.days for pause in day.breaks):
        problem = replace(problem, foodless=Food(trip).foodless())
    return Built(problem, notices, travel)


def assemble(
    trip: Trip, spans: NDArray[np.int32], legs: Legs, when: WhenSpans | None = None
) -> Problem:
    places = trip.places
    entry_spans = last_entry_spans(trip, spans)
    kept_day, kept_position = _kept(trip)
    return Problem(
        trip=trip,
        days=planned_days(trip),
        legs=legs,
        visit_seconds=np.array([place.visit_seconds for place in places], np.int32),
        rating=_ratings(places),
        cost=np.array([place.cost for place in places], np.float64),
        priority=np.array([place.priority for place in places], np.float64),
        worth=worth(places, trip.interests or {}),
        kinds=kinds(places, trip.interests or {}),
        is_suggested=np.array([place.suggested for place in places], np.bool_),
        is_added=np.array([place.is_added for place in places], np.bool_),
        must_visit=np.array([place.must_visit for place in places], np.bool_),
        booked_day=_or_minus_one([place.booked_day for place in places]),
        booked_at=_or_minus_one([place.booked_at for place in places]),
        spans=spans,
        when_spans=when_spans(trip)[0] if when is None else when,
        entry_spans=entry_spans,
        visit_rules=_visit_rules(trip, entry_spans),
        is_meal=np.array([bool(place.meal) for place in places], np.bool_),
        meal_breaks=_meal_breaks(trip),
        after=trip.after,
        kept_day=kept_day,
        kept_position=kept_position,
        lead_seconds=_or_minus_one(
            [p.ride.margin_seconds + p.ride.held_seconds if p.ride else None for p in places]
        ),
        held_seconds=np.array([p.ride.held_seconds if p.ride else 0 for p in places], np.int32),
        clock_shifts=clock_shifts(trip),
        groups=trip.groups,
        hotels=trip.hotels,
        max_hotel_changes=trip.max_hotel_changes,
        pace=trip.pace,
        budget=math.inf if trip.budget is None else trip.budget,
        weights=trip.weights,
        coverage=trip.coverage,
    )


def _visit_rules(trip: Trip, with_entry_spans: Container[int]) -> tuple[VisitRules, ...]:
    required, interests = trip.required_places(), trip.interests or {}
    away = times_away(trip)
    return tuple(
        VisitRules(
            on_days=place.on_days,
            entry_times=place.entry_times,
            last_entry_seconds=place.last_entry_seconds,
            has_entry_spans=index in with_entry_spans,
            when=place.when,
            by_daylight=is_visited_by_daylight(trip, place),
            is_unwanted=interest(place.tags, interests) == 0 and index not in required,
            avoided_on=trip.days_avoiding(place),
            locked_out_on=trip.days_locked_to(index),
            away=tuple(away.get(index, ())),
        )
        for index, place in enumerate(trip.places)
    )


def _meal_breaks(trip: Trip) -> NDArray[np.uint8]:
    bits = np.zeros((len(trip.days), len(trip.places)), np.uint8)
    for index, place in enumerate(trip.places):
        if place.meal:
            bits[:, index] = [
                sum(1 << k for k, each in enumerate(day.breaks) if each.name in place.meal)
                for day in trip.days
            ]
    return bits


def _kept(trip: Trip) -> NDArray[np.int32]:
    """[day or position, place]"""
    kept = np.full((2, len(trip.places)), -1, np.int32)
    if trip.keep_days and trip.initial_routes:
        for day, route in enumerate(trip.initial_routes):
            kept[0, route], kept[1, route] = day, np.arange(len(route)) + 1
    return kept


def _ratings(places: list[Place]) -> NDArray[np.float64]:
    rated = [place.rating for place in places if place.rating is not None] or [0.0]
    # Rounding can put the mean of equal ratings just outside them, and make a range of nothing.
    mean = min(max(math.fsum(rated) / len(rated), min(rated)), max(rated))
    return np.array([mean if p.rating is None else p.rating for p in places], np.float64)


def _or_minus_one(values: list[int | None]) -> NDArray[np.int32]:
    return np.array([-1 if value is None else value for value in values], np.int32)
