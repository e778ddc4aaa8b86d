"""Takes part of a plan apart. The paper's moves are special cases of these and a rebuild."""

from tripsmith.model.problem import NEVER
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, below, uniform
from tripsmith.search.plan import LEFT_OUT, Plan, insert, remove
from tripsmith.search.plus.storm import Storm
from tripsmith.search.timing import keep_what_fits
from tripsmith.search.trip import Trip

SPLIT_CHANCE = 0.4
"""That a string spares some stops in its middle."""
LONGEST_BRIDGE = 3


@inline
def _position_of(plan: Plan, place: int) -> int:
    stops, position = plan.routes[plan.day_of[place]].stops, 1
    while stops[position] != place:
        position += 1
    return position


@kernel
def _move(plan: Plan, place: int, day: int, position: int) -> None:
    """The place must not be in that day already."""
    if plan.day_of[place] != LEFT_OUT:
        remove(plan, plan.day_of[place], _position_of(plan, place))
    insert(plan, day, position, place)


@kernel
def remove_strings(storm: Storm, plan: Plan, dice: Dice, centre: int, longest: int) -> None:
    """Remove a run of stops from each of the days that pass nearest to `centre`.

    After Christiaens and Vanden Berghe's slack induction by string removals.
    """
    days_left = 1 + below(dice, storm.aim.most_days)
    for index in range(storm.neighbour_count):
        place = storm.neighbours[centre, index]
        day = plan.day_of[place]
        if day == LEFT_OUT or plan.routes[day].changed:
            continue
        count = plan.routes[day].count
        span = length = 1 + below(dice, min(count, longest))
        if uniform(dice) < SPLIT_CHANCE:
            span += below(dice, count - length + 1)
        position = _position_of(plan, place)
        lowest, highest = max(1, position - span + 1), min(position, count - span + 1)
        position = lowest + below(dice, highest - lowest + 1)
        before = below(dice, length + 1)
        for step in range(length):
            remove(plan, day, position if step < before else position + span - length)
        days_left -= 1
        if days_left == 0:
            break


@kernel
def swap_tails(trip: Trip, plan: Plan, dice: Dice) -> None:
    """Two days trade their ends, from about the same share of the way through."""
    first = below(dice, trip.day_count)
    second = (first + 1 + below(dice, trip.day_count - 1)) % trip.day_count
    one, other, share = plan.routes[first], plan.routes[second], uniform(dice)
    keep_one, keep_other = int(share * (one.count + 1)), int(share * (other.count + 1))
    give, take = one.count - keep_one, other.count - keep_other
    for _ in range(give):
        _move(plan, one.stops[keep_one + 1], second, other.count + 1)
    for _ in range(take):
        _move(plan, other.stops[keep_other + 1], first, one.count + 1)
    keep_what_fits(trip, plan, first)
    keep_what_fits(trip, plan, second)


@kernel
def borrow_day(trip: Trip, plan: Plan, lender: Plan, dice: Dice) -> None:
    """Combine two ideas: a day of the lender's replaces one, mostly one that it overlaps."""
    day = below(dice, trip.day_count)
    lent = lender.routes[day]
    if lent.count and uniform(dice) < 0.8:
        twin = plan.day_of[lent.stops[1 + below(dice, lent.count)]]
        day = day if twin == LEFT_OUT else twin
    while plan.routes[day].count:
        remove(plan, day, plan.routes[day].count)
    for position in range(1, lent.count + 1):
        _move(plan, lent.stops[position], day, position)
    keep_what_fits(trip, plan, day)


@kernel
def force_in(trip: Trip, storm: Storm, plan: Plan, dice: Dice, centre: int) -> None:
    """Insert a place that may fit only beside others, with some to lead to it and away from it."""
    day = below(dice, trip.day_count)
    route = plan.routes[day]
    first = last = 1 + below(dice, route.count + 1)
    _move(plan, centre, day, first)
    for step in range(2 * LONGEST_BRIDGE):
        is_before = step % 2 == 0
        position = first if is_before else last + 1
        one, other = route.stops[position - 1], route.stops[position]
        if trip.ride_from[one, other] < NEVER and uniform(dice) < 0.8:
            continue
        for index in range(storm.neighbour_count):
            place = storm.neighbours[centre, index]
            ride = trip.ride_from[place, other] if is_before else trip.ride_from[one, place]
            if plan.day_of[place] != day and ride < NEVER and uniform(dice) < 0.4:
                _move(plan, place, day, position)
                last += 1
                break
    keep_what_fits(trip, plan, day)


@kernel
def ruin(trip: Trip, storm: Storm, plan: Plan, lender: Plan, dice: Dice) -> int:
    """Returns the place at the centre of the ruin."""
    centre, longest = below(dice, trip.place_count), storm.aim.longest_string
    is_urgent = plan.shortfall > 0 and uniform(dice) < 0.5
    if is_urgent:
        longest = trip.place_count
        for _ in range(trip.place_count):
            if trip.must_visit[centre] and plan.day_of[centre] == LEFT_OUT:
                break
            centre = (centre + 1) % trip.place_count
    is_awkward = plan.day_of[centre] == LEFT_OUT and (is_urgent or not trip.visitable[centre])
    draw = uniform(dice) if trip.day_count > 1 else 1.0
    if is_awkward and uniform(dice) < 0.3:
        force_in(trip, storm, plan, dice, centre)
    elif draw < storm.aim.tail_chance:
        swap_tails(trip, plan, dice)
    elif draw < storm.aim.tail_chance + storm.aim.borrow_chance:
        borrow_day(trip, plan, lender, dice)
    else:
        remove_strings(storm, plan, dice, centre, longest)
    return centre
