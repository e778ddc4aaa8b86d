"""Changes the hotels of a plan, and takes out the stops for which that leaves no time."""

import numpy as np

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import Problem
from tripsmith.rules.data import Data
from tripsmith.rules.day import check_day, repair_day
from tripsmith.rules.nights import cheapest_nights, travel_costs
from tripsmith.rules.plan import Plan, insert, remove, set_ends
from tripsmith.rules.trip import count_hotel_changes
from tripsmith.search.plus.state import State
from tripsmith.search.rng import Rng, below, uniform

STAY_CHANCE = 0.25
"""That a change takes in the nights before at the same hotel, and again those after."""
RESPLIT_CHANCE = 0.6


def random_nights(problem: Problem, rng: Rng) -> list[int]:
    """Any hotels between which the transfers can be made, rather near to each other than far."""
    dice = np.random.default_rng(below(rng, 2**31))
    costs = travel_costs(problem, [[] for _ in problem.days])
    spans = (day.end - day.start for day in problem.days)
    noisy = [c + dice.uniform(0, 4 * span, c.shape) for c, span in zip(costs, spans, strict=True)]
    return cheapest_nights(problem, noisy)


@inline
def _detour(data: Data, day: int, before: int, node: int, after: int) -> int:
    rides = data.legs[data.days[day].table].ride_from
    return int(rides[before, node]) + int(rides[node, after]) - int(rides[before, after])


@kernel
def trim_day(data: Data, state: State, plan: Plan, day: int, most_excess: int) -> None:
    """Drop the stops that take the most time for their gain, until the day keeps the rules."""
    route = plan.routes[day]
    for _ in range(route.count):
        state.workspace.slack.work += 40 + 12 * route.count
        if check_day(data, plan, day) and route.totals.excess <= most_excess:
            return
        worst, most = 1, -np.inf
        for position in range(1, route.count + 1):
            before, place = route.stops[position - 1], route.stops[position]
            seconds = _detour(data, day, before, place, route.stops[position + 1])
            rate = (seconds + data.visit_seconds[place]) / max(state.gain[place], 0.01)
            worst, most = (position, rate) if rate > most else (worst, most)
        remove(plan, day, worst)
    repair_day(data, plan, day)


@kernel
def move_in(data: Data, plan: Plan, first: int, last: int) -> bool:
    """Bring the days round these nights in line with them. Says if the changes are allowed."""
    for day in range(first, min(last + 2, data.day_count)):
        set_ends(data, plan, day)
    return count_hotel_changes(data, plan) <= data.max_hotel_changes


@inline
def _hotel_near(data: Data, plan: Plan, rng: Rng, night: int, node: int) -> int:
    """The nearest to `node` of a few, other than the night's own."""
    rides = data.legs[data.days[night].table].ride_from
    chosen, least = int(plan.nights[night]), np.inf
    for _ in range(int((2 * data.hotel_count) ** uniform(rng))):
        hotel = data.hotels[below(rng, data.hotel_count)]
        seconds = float(rides[node, hotel]) + float(rides[hotel, node])
        if hotel != plan.nights[night] and seconds < least:
            chosen, least = hotel, seconds
    return chosen


@kernel
def _resplit(data: Data, plan: Plan, day: int, hotel: int) -> None:
    """End the day where its route and the next one pass nearest to the hotel."""
    today, tomorrow = plan.routes[day], plan.routes[day + 1]
    while tomorrow.count:
        insert(plan, day, today.count + 1, remove(plan, day + 1, 1))
    kept, least = 0, np.inf
    for position in range(today.count + 1):
        after = today.stops[position + 1] if position < today.count else tomorrow.stops[1]
        seconds = _detour(data, day, today.stops[position], hotel, after)
        kept, least = (position, float(seconds)) if seconds < least else (kept, least)
    while today.count > kept:
        insert(plan, day + 1, 1, remove(plan, day, today.count))


@kernel
def change_hotel(data: Data, state: State, plan: Plan, rng: Rng, centre: int) -> None:
    """For one night, or for more of a stay: near to `centre`, or to where the day ends."""
    first = last = night = below(rng, data.night_count)
    old, route = plan.nights[night], plan.routes[night]
    near = centre if uniform(rng) < 0.3 else route.stops[route.count]
    hotel = _hotel_near(data, plan, rng, night, near)
    is_earlier, is_later = uniform(rng) < STAY_CHANCE, uniform(rng) < STAY_CHANCE
    for _ in range(2):
        while is_earlier and first > 0 and plan.nights[first - 1] == old:
            first -= 1
        while is_later and last + 1 < data.night_count and plan.nights[last + 1] == old:
            last += 1
        for each in range(first, last + 1):
            plan.nights[each] = hotel
        if move_in(data, plan, first, last):
            break
        is_earlier = is_later = True
    if first == last and night + 1 < data.day_count and uniform(rng) < RESPLIT_CHANCE:
        _resplit(data, plan, night, hotel)
    for day in range(first, min(last + 2, data.day_count)):
        trim_day(data, state, plan, day, plan.routes[day].totals.excess)


@kernel
def reverse_days(data: Data, state: State, plan: Plan, rng: Rng) -> None:
    """Travel a run of days the other way round."""
    first = below(rng, data.day_count - 1)
    last = first + 1 + below(rng, data.day_count - 1 - first)
    for step in range((last - first) // 2):
        one, other = first + step, last - 1 - step
        plan.nights[one], plan.nights[other] = plan.nights[other], plan.nights[one]
    for step in range((last - first) // 2 + 1):
        one, other = first + step, last - step
        given, taken = plan.routes[one].count, plan.routes[other].count
        for index in range(given):
            position = given - index if one == other else taken + 1
            insert(plan, other, position, remove(plan, one, 1))
        for _ in range(taken if one != other else 0):
            insert(plan, one, 1, remove(plan, other, 1))
    move_in(data, plan, first, last - 1)
    for day in range(first, last + 1):
        trim_day(data, state, plan, day, plan.routes[day].totals.excess)


@kernel
def borrow_nights(data: Data, state: State, plan: Plan, donor: Plan, day: int) -> None:
    """Start and end the day where the donor does."""
    first, last = max(day - 1, 0), min(day, data.night_count - 1)
    if plan.nights[first] == donor.nights[first] and plan.nights[last] == donor.nights[last]:
        return
    plan.nights[first], plan.nights[last] = donor.nights[first], donor.nights[last]
    move_in(data, plan, first, last)
    for other in range(first, min(last + 2, data.day_count)):
        trim_day(data, state, plan, other, plan.routes[other].totals.excess)
