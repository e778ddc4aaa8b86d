"""Builds a solution stop by stop, as the ants do and as a tour is cut into days.

While day d is built, `order[starts[d + 1]:]` holds the places that are still to be had.
"""

from tripsmith.model.problem import NEVER
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.paper.solution import Desk, Solution, score, size_of
from tripsmith.search.timing import advance, finish, set_out
from tripsmith.search.trip import Trip


@kernel
def open_day(trip: Trip, desk: Desk, solution: Solution, day: int) -> None:
    if day == 0:
        desk.spent = 0.0
    solution.starts[day + 1] = solution.starts[day]
    set_out(trip, desk.plan, day)


@kernel
def done_at(trip: Trip, desk: Desk, day: int, position: int, place: int, spent: float) -> int:
    """When a visit would be over as the day's last stop, or `NEVER` if that breaks a rule."""
    desk.work += 1
    if position > trip.days[day].max_places or spent + trip.cost[place] > trip.spending_limit:
        return NEVER
    if not advance(trip, desk.plan, day, position, place):
        return NEVER
    if finish(trip, desk.plan, day, position, place)[0] == NEVER:
        return NEVER
    return int(desk.plan.leave[0, position])


@inline
def fits_next(trip: Trip, desk: Desk, solution: Solution, day: int, index: int) -> bool:
    position = size_of(solution, day) + 1
    return done_at(trip, desk, day, position, solution.order[index], desk.spent) < NEVER


@kernel
def add_stop(trip: Trip, desk: Desk, solution: Solution, day: int, index: int) -> None:
    """Go next to the place at `index`, which fits, unless the day would then miss a must-visit.

    In that case go to the threatened must-visit that is over soonest.
    """
    order, stops = solution.order, desk.plan.routes[day].stops
    first, position = solution.starts[day + 1], size_of(solution, day) + 1
    wanted, spent = order[index], desk.spent
    stops[position] = wanted
    soonest = NEVER
    if trip.must_visit[wanted]:
        soonest = done_at(trip, desk, day, position, wanted, spent)
    for other in range(first, trip.place_count if trip.must_count else first):
        must = order[other]
        if trip.must_visit[must] and must != wanted:
            done = done_at(trip, desk, day, position, must, spent)
            if done < soonest:
                done_at(trip, desk, day, position, wanted, spent)
                then_spent = spent + trip.cost[wanted]
                if done_at(trip, desk, day, position + 1, must, then_spent) == NEVER:
                    soonest, index = done, other
    place = order[index]
    while index > first:
        order[index] = order[index - 1]
        index -= 1
    order[first] = stops[position] = place
    done_at(trip, desk, day, position, place, spent)
    desk.spent += trip.cost[place]
    solution.starts[day + 1] += 1


@kernel
def cut_into_days(trip: Trip, desk: Desk, solution: Solution) -> None:
    """Give each day in turn, in the order of the tour, the remaining places that fit at its end."""
    for day in range(trip.day_count):
        open_day(trip, desk, solution, day)
        index = solution.starts[day]
        while index < trip.place_count:
            if fits_next(trip, desk, solution, day, index):
                add_stop(trip, desk, solution, day, index)
                index = solution.starts[day + 1]
            else:
                index += 1
    solution.starts[desk.rest + 1] = trip.place_count
    score(trip, desk, solution)
