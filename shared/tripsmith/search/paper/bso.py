"""Brainstorm Optimization over the days of one solution: Algorithm 2."""

from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_DAYS
from tripsmith.search.bundles import Bundle, new
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, below, uniform
from tripsmith.search.paper.descent import Descent, descend
from tripsmith.search.paper.solution import Desk, Solution, score, size_of
from tripsmith.search.paper.trial import Trial
from tripsmith.search.session import Search
from tripsmith.search.trip import Trip


class Storm(Bundle):
    p1: float
    p2: float
    p3: float
    p4: float
    to_the_bottom: bool
    """For 2-opt. An interchange always stops at its first improvement."""
    day_count: int
    days: Annotated[NDArray[np.int64], MAX_DAYS]
    """Cluster 0 has the even indices and cluster 1 the odd. Each begins with its center."""
    descent: Descent


def new_storm(trial: Trial, to_the_bottom: bool) -> Storm:
    storm = new(Storm)
    storm.to_the_bottom = to_the_bottom
    storm.p1, storm.p2, storm.p3, storm.p4 = (
        trial.settings.get(name, 0) for name in ("p1", "p2", "p3", "p4")
    )
    return storm


@kernel
def standing(trip: Trip, desk: Desk, day: int) -> float:
    """Orders the days of the solution scored last as their own fitness does, an empty one last."""
    totals = desk.plan.routes[day].totals
    if totals.count == 0:
        return -np.inf
    return (
        totals.rating_gain / totals.count
        + trip.gain_per_priority / 2 * totals.priority
        - trip.loss_per_cost * totals.cost
        - trip.loss_per_second * totals.seconds
    )


@kernel
def cluster(trip: Trip, desk: Desk, storm: Storm, dice: Dice, solution: Solution) -> None:
    """Divide the days in use, and one empty day, at random into two clusters."""
    days, count, has_empty_day = storm.days, 0, False
    first_day = below(dice, trip.day_count)
    for offset in range(trip.day_count):
        day = (first_day + offset) % trip.day_count
        is_empty = size_of(solution, day) == 0
        if not (is_empty and has_empty_day):
            index = below(dice, count + 1)
            days[count] = days[index]
            days[index] = day
            count += 1
            has_empty_day |= is_empty
    storm.day_count = count
    score(trip, desk, solution)
    for index in range(2, count):
        if standing(trip, desk, days[index]) > standing(trip, desk, days[index % 2]):
            days[index], days[index % 2] = days[index % 2], days[index]


@inline
def _member(storm: Storm, dice: Dice, which: int, is_center: bool) -> int:
    size = (storm.day_count + 1 - which) // 2
    return int(storm.days[which if is_center else which + 2 * below(dice, size)])


@kernel
def choose(desk: Desk, storm: Storm, dice: Dice) -> tuple[int, int]:
    """Algorithm 2's branches. One part twice asks for 2-opt, and two parts for 2-interchange."""
    is_two_opt = uniform(dice) < storm.p1
    if desk.is_tour:
        half = below(dice, 2)
        return half, half if is_two_opt else 1 - half
    if is_two_opt or uniform(dice) < storm.p3 or storm.day_count == 1:
        which = below(dice, min(2, storm.day_count))
        day = _member(storm, dice, which, uniform(dice) < (storm.p2 if is_two_opt else storm.p4))
        return day, day if is_two_opt else desk.rest
    are_centers = uniform(dice) < storm.p4
    return _member(storm, dice, 0, are_centers), _member(storm, dice, 1, are_centers)


@kernel
def brainstorm(trip: Trip, desk: Desk, storm: Storm, dice: Dice, solution: Solution) -> bool:
    """One iteration of Algorithm 2. False means paused: call again."""
    move = storm.descent.move
    if storm.descent.number == 0:
        if desk.is_tour:
            solution.starts[1] = trip.place_count // 2
        else:
            cluster(trip, desk, storm, dice, solution)
        part, other = choose(desk, storm, dice)
        move.part, move.other_part = min(part, other), max(part, other)
    to_the_bottom = storm.to_the_bottom and move.part == move.other_part
    return descend(trip, desk, solution, storm.descent, to_the_bottom)


def run(search: Search) -> None:
    trial = Trial(search)
    storm, solution = new_storm(trial, to_the_bottom=True), trial.start()
    for _ in trial.iterations(trial.settings["max_iter_bso"], trial.settings["max_idem_bso"]):
        trial.complete(brainstorm, storm, solution)
    trial.hand_in()
