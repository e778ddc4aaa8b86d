"""Builds a solution stop by stop, as the ants do and as a tour is cut into days.

While day d is built, `order[starts[d + 1]:]` holds the places that are still to be had.
"""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import is_full
from tripsmith.rules.timing import advance, finish, set_out
from tripsmith.rules.trip import is_affordable
from tripsmith.search.paper.solution import Evaluator, Solution, score, size_of


@kernel
def open_day(data: Data, evaluator: Evaluator, solution: Solution, day: int) -> None:
    if day == 0:
        evaluator.spent = 0.0
    solution.starts[day + 1] = solution.starts[day]
    # `finish` reads the destination behind the last stop, so keep it clear of those to come.
    route = evaluator.plan.routes[day]
    route.count = data.place_count
    route.stops[route.count + 1] = data.days[day].destination
    set_out(data, evaluator.plan, day)


@kernel
def done_at(
    data: Data, evaluator: Evaluator, day: int, position: int, place: int, spent: float
) -> int:
    """When a visit would be over as the day's last stop, or `NEVER` if that breaks a rule."""
    evaluator.work += 1
    if is_full(data.days[day], position - 1) or not is_affordable(data, spent, place):
        return NEVER
    if advance(data, evaluator.plan, day, position, place) == NEVER:
        return NEVER
    if finish(data, evaluator.plan, day, position, place)[0] == NEVER:
        return NEVER
    return int(evaluator.plan.trace.leave[0, position])


@inline
def fits_next(data: Data, evaluator: Evaluator, solution: Solution, day: int, index: int) -> bool:
    position = size_of(solution, day) + 1
    return done_at(data, evaluator, day, position, solution.order[index], evaluator.spent) < NEVER


@kernel
def add_stop(data: Data, evaluator: Evaluator, solution: Solution, day: int, index: int) -> None:
    """Go next to the place at `index`, which fits, unless the day would then miss a must-visit.

    In that case go to the threatened must-visit that is over soonest.
    """
    order, stops = solution.order, evaluator.plan.routes[day].stops
    first, position = solution.starts[day + 1], size_of(solution, day) + 1
    wanted, spent = order[index], evaluator.spent
    stops[position] = wanted
    soonest = NEVER
    if data.is_required[wanted]:
        soonest = done_at(data, evaluator, day, position, wanted, spent)
    for other in range(first, data.place_count if data.required_count else first):
        must = order[other]
        if data.is_required[must] and must != wanted:
            done = done_at(data, evaluator, day, position, must, spent)
            if done < soonest:
                done_at(data, evaluator, day, position, wanted, spent)
                then_spent = spent + data.cost[wanted]
                if done_at(data, evaluator, day, position + 1, must, then_spent) == NEVER:
                    soonest, index = done, other
    place = order[index]
    for moved in range(index, first, -1):
        order[moved] = order[moved - 1]
    order[first] = stops[position] = place
    done_at(data, evaluator, day, position, place, spent)
    evaluator.spent += data.cost[place]
    solution.starts[day + 1] += 1


@kernel
def cut_into_days(data: Data, evaluator: Evaluator, solution: Solution) -> None:
    """Give each day in turn, in the order of the tour, the remaining places that fit at its end."""
    for day in range(data.day_count):
        open_day(data, evaluator, solution, day)
        index = solution.starts[day]
        while index < data.place_count:
            if fits_next(data, evaluator, solution, day, index):
                add_stop(data, evaluator, solution, day, index)
                index = solution.starts[day + 1]
            else:
                index += 1
    solution.starts[evaluator.rest + 1] = data.place_count
    score(data, evaluator, solution)
