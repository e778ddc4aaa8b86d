"""Takes part of a plan apart."""

from tripsmith.search.compiling import inline, kernel
from tripsmith.search.dice import Dice, below, uniform
from tripsmith.search.plan import LEFT_OUT, Plan, insert, remove
from tripsmith.search.plus.storm import Storm
from tripsmith.search.timing import keep_what_fits
from tripsmith.search.trip import Trip


@inline
def _position_in(plan: Plan, day: int, place: int) -> int:
    position = 1
    while plan.routes[day].stops[position] != place:
        position += 1
    return position


@kernel
def remove_strings(trip: Trip, storm: Storm, plan: Plan, dice: Dice, centre: int) -> None:
    days_left = 1 + below(dice, int(storm.k[0]))
    for index in range(storm.neighbour_count):
        place = storm.neighbours[centre, index]
        day = plan.day_of[place]
        if day == LEFT_OUT or plan.routes[day].changed:
            continue
        count = plan.routes[day].count
        length = 1 + int(uniform(dice) ** storm.k[2] * min(count, storm.k[1]))
        span = length
        if uniform(dice) < storm.k[3]:
            span += below(dice, count - length + 1)
        position = _position_in(plan, day, place)
        lowest, highest = max(1, position - span + 1), min(position, count - span + 1)
        position = lowest + below(dice, highest - lowest + 1)
        before = below(dice, length + 1)
        for step in range(length):
            remove(plan, day, position if step < before else position + span - length)
        days_left -= 1
        if days_left == 0:
            break


@kernel
def swap_tails(trip: Trip, storm: Storm, plan: Plan, dice: Dice) -> None:
    first = below(dice, trip.day_count)
    second = (first + 1 + below(dice, trip.day_count - 1)) % trip.day_count
    one, other = plan.routes[first], plan.routes[second]
    share = uniform(dice)
    keep_one = int(share * (one.count + 1))
    keep_other = int(share * (other.count + 1))
    give, take = one.count - keep_one, other.count - keep_other
    for _ in range(give):
        insert(plan, second, other.count + 1, remove(plan, first, keep_one + 1))
    for _ in range(take):
        insert(plan, first, one.count + 1, remove(plan, second, keep_other + 1))
    keep_what_fits(trip, plan, first)
    keep_what_fits(trip, plan, second)


@kernel
def reverse_string(trip: Trip, plan: Plan, dice: Dice) -> None:
    day = below(dice, trip.day_count)
    route = plan.routes[day]
    one, other = 1 + below(dice, route.count), 1 + below(dice, route.count)
    for position in range(min(one, other), max(one, other)):
        insert(plan, day, position, remove(plan, day, max(one, other)))
    keep_what_fits(trip, plan, day)


@kernel
def ruin(trip: Trip, storm: Storm, plan: Plan, dice: Dice) -> int:
    centre = below(dice, trip.place_count)
    if trip.day_count > 1 and uniform(dice) < storm.k[4]:
        swap_tails(trip, storm, plan, dice)
    elif uniform(dice) < storm.k[5]:
        reverse_string(trip, plan, dice)
    else:
        remove_strings(trip, storm, plan, dice, centre)
    return centre
