"""Takes part of a plan apart. The paper's moves are special cases of these and a recreate."""

from tripsmith.kernels.marks import kernel
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import repair_day
from tripsmith.rules.order import drop_orphans
from tripsmith.rules.plan import LEFT_OUT, Plan, insert, position_of, remove
from tripsmith.search.plus.hotels import borrow_nights, change_hotel, reverse_days
from tripsmith.search.plus.state import State
from tripsmith.search.rng import Rng, below, uniform

SPLIT_CHANCE = 0.4
"""That a string spares some stops in its middle."""
LONGEST_BRIDGE = 3
REVERSAL_CHANCE = 0.15
"""Of the changes to the hotels."""


@kernel
def _move(plan: Plan, place: int, day: int, position: int) -> None:
    """The place must not be in that day already."""
    if plan.day_of[place] != LEFT_OUT:
        remove(plan, plan.day_of[place], position_of(plan, place))
    insert(plan, day, position, place)


@kernel
def remove_strings(state: State, plan: Plan, rng: Rng, centre: int, longest: int) -> None:
    """Remove a run of stops from each of the days that pass nearest to `centre`.

    After Christiaens and Vanden Berghe's slack induction by string removals.
    """
    days_left = 1 + below(rng, state.phase.most_days)
    for index in range(state.neighbour_count):
        place = state.neighbours[centre, index]
        day = plan.day_of[place]
        if day == LEFT_OUT or plan.routes[day].changed:
            continue
        count = plan.routes[day].count
        span = length = 1 + below(rng, min(count, longest))
        if uniform(rng) < SPLIT_CHANCE:
            span += below(rng, count - length + 1)
        position = position_of(plan, place)
        lowest, highest = max(1, position - span + 1), min(position, count - span + 1)
        position = lowest + below(rng, highest - lowest + 1)
        before = below(rng, length + 1)
        for step in range(length):
            remove(plan, day, position if step < before else position + span - length)
        days_left -= 1
        if days_left == 0:
            break


@kernel
def swap_tails(data: Data, plan: Plan, rng: Rng) -> None:
    """Two days trade their ends, from about the same share of the way through."""
    first = below(rng, data.day_count)
    second = (first + 1 + below(rng, data.day_count - 1)) % data.day_count
    one, other, share = plan.routes[first], plan.routes[second], uniform(rng)
    keep_one, keep_other = int(share * (one.count + 1)), int(share * (other.count + 1))
    give, take = one.count - keep_one, other.count - keep_other
    for _ in range(give):
        _move(plan, one.stops[keep_one + 1], second, other.count + 1)
    for _ in range(take):
        _move(plan, other.stops[keep_other + 1], first, one.count + 1)
    repair_day(data, plan, first)
    repair_day(data, plan, second)


@kernel
def borrow_day(data: Data, state: State, plan: Plan, donor: Plan, rng: Rng) -> None:
    """Combine two plans: a day of the donor's replaces one, mostly one that it overlaps."""
    day = below(rng, data.day_count)
    donated = donor.routes[day]
    if data.max_hotel_changes and data.night_count:
        borrow_nights(data, state, plan, donor, day)
    elif donated.count and uniform(rng) < 0.8:
        twin = plan.day_of[donated.stops[1 + below(rng, donated.count)]]
        day = day if twin == LEFT_OUT else twin
    while plan.routes[day].count:
        remove(plan, day, plan.routes[day].count)
    for position in range(1, donated.count + 1):
        _move(plan, donated.stops[position], day, position)
    repair_day(data, plan, day)


@kernel
def shift_string(data: Data, plan: Plan, rng: Rng) -> None:
    """Reverse a run of stops, or let it trade places with the run after it."""
    day = below(rng, data.day_count)
    count = plan.routes[day].count
    if count < 2:
        return
    first = 1 + below(rng, count - 1)
    last = first + 1 + below(rng, count - first)
    is_reversed = uniform(rng) < 0.5
    for step in range(last - first if is_reversed else 1 + below(rng, last - first)):
        insert(plan, day, first + step * is_reversed, remove(plan, day, last))
    repair_day(data, plan, day)


@kernel
def swap_stops(data: Data, plan: Plan, rng: Rng, centre: int) -> None:
    """Put `centre` anywhere, whatever that seems to cost, with the next stops or in exchange."""
    day, old_day = below(rng, data.day_count), plan.day_of[centre]
    old_position = position_of(plan, centre)
    remove(plan, old_day, old_position)
    position = 1 + below(rng, plan.routes[day].count + 1)
    if position <= plan.routes[day].count and uniform(rng) < 0.5:
        other = remove(plan, day, position)
        insert(plan, old_day, min(old_position, plan.routes[old_day].count + 1), other)
        followers = 0
    else:
        followers = below(rng, plan.routes[old_day].count + 2 - old_position) * (day != old_day)
    insert(plan, day, position, centre)
    for step in range(followers):
        insert(plan, day, position + 1 + step, remove(plan, old_day, old_position))
    repair_day(data, plan, old_day)
    repair_day(data, plan, day)


@kernel
def force_in(data: Data, state: State, plan: Plan, rng: Rng, centre: int) -> None:
    """Insert a place that may fit only beside others, with some to lead to it and away from it."""
    day = below(rng, data.day_count)
    route, rides = plan.routes[day], data.legs[data.days[day].table].ride_from
    first = last = 1 + below(rng, route.count + 1)
    _move(plan, centre, day, first)
    for step in range(2 * LONGEST_BRIDGE):
        is_before = step % 2 == 0
        position = first if is_before else last + 1
        one, other = route.stops[position - 1], route.stops[position]
        if rides[one, other] < NEVER and uniform(rng) < 0.8:
            continue
        for index in range(state.neighbour_count):
            place = state.neighbours[centre, index]
            ride = rides[place, other] if is_before else rides[one, place]
            if plan.day_of[place] != day and ride < NEVER and uniform(rng) < 0.4:
                _move(plan, place, day, position)
                last += 1
                break
    repair_day(data, plan, day)


@kernel
def ruin(data: Data, state: State, plan: Plan, donor: Plan, rng: Rng) -> int:
    """Returns the place at the centre of the ruin."""
    centre, longest = below(rng, data.place_count), state.phase.longest_string
    is_urgent = plan.rank.missing > 0 and uniform(rng) < 0.5
    if is_urgent:
        longest = data.place_count
        for _ in range(data.place_count):
            if data.is_required[centre] and plan.day_of[centre] == LEFT_OUT:
                break
            centre = (centre + 1) % data.place_count
    is_visited = plan.day_of[centre] != LEFT_OUT
    # With a choice of hotels, a place that counts as visitable may still not fit alone.
    fits_alone = data.is_visitable[centre] and not (data.night_count and uniform(rng) < 0.1)
    is_awkward = not is_visited and (is_urgent or not fits_alone)
    draw = uniform(rng) if data.day_count > 1 else 1.0
    if data.night_count and uniform(rng) < state.phase.hotel_chance:
        if data.max_hotel_changes and draw < REVERSAL_CHANCE:
            reverse_days(data, state, plan, rng)
        else:
            change_hotel(data, state, plan, rng, centre)
    elif is_awkward and uniform(rng) < 0.3:
        force_in(data, state, plan, rng, centre)
    elif state.phase.shift_chance and uniform(rng) < state.phase.shift_chance:
        shift_string(data, plan, rng)
    elif is_visited and state.phase.swap_chance and uniform(rng) < state.phase.swap_chance:
        swap_stops(data, plan, rng, centre)
    elif draw < state.phase.tail_chance:
        swap_tails(data, plan, rng)
    elif draw < state.phase.tail_chance + state.phase.borrow_chance:
        borrow_day(data, state, plan, donor, rng)
    else:
        remove_strings(state, plan, rng, centre, longest)
    if data.follower_count:
        drop_orphans(data, plan)
    return centre
