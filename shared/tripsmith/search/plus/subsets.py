"""Dynamic programmes over all subsets of a few places. A subset is the bits of its index."""

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.lanes import lowest_bit
from tripsmith.search.plan import Totals
from tripsmith.search.scoring import TIE, coverage_of, fitness_of
from tripsmith.search.timing import break_end, visit_end
from tripsmith.search.trip import Trip

BY_BREAK = -1
"""In `came_from`: the step before was a break at the same stop, and not another stop."""
STRANDED = 1e9
"""The loss of an empty day whose transfer is impossible."""
LEAST_LOSS_PER_SECOND = 1e-15
"""Too small to outweigh any fitness, but it makes the shorter of two equal trips win."""


@inline
def _loss(trip: Trip, day: int, leave: int, node: int, taken: int) -> float:
    """The fitness that a day's length costs, if its last ride starts from `node` at `leave`."""
    rules = trip.days[day]
    end = leave + int(trip.ride_from[node, rules.destination])
    if end > min(rules.break_latest[taken], rules.deadline):
        return np.inf
    length_loss = max(trip.loss_per_second, LEAST_LOSS_PER_SECOND) * (end - rules.start)
    return length_loss + trip.loss_per_late_second * max(0, end - rules.end)


@kernel
def time_subsets(
    trip: Trip,
    day: int,
    places: NDArray[np.int64],
    leave: NDArray[np.int32],
    came_from: NDArray[np.int8],
    losses: NDArray[np.float64],
) -> int:
    """Fill `losses` with the least that each subset costs as this day's stops: Held and Karp.

    A state is (subset, breaks taken, last stop), and `leave` is its earliest departure, which is
    never worse than a later one. Returns the state in which the whole of `places` ends best.
    """
    rules, count = trip.days[day], len(places)
    layers, best_state = rules.break_count + 1, 0
    losses[0], ready = np.inf, rules.start
    for taken in range(layers):
        # The empty subset has one state for each layer, at the day's origin.
        leave[taken * count] = ready
        losses[0] = min(losses[0], _loss(trip, day, ready, rules.origin, taken))
        ready = break_end(rules, taken, ready) if taken < rules.break_count else NEVER
    losses[0] = min(losses[0], STRANDED)
    for subset in range(1, 1 << count):
        losses[subset], lasts, size = np.inf, subset, 0
        while lasts:
            last = lowest_bit(lasts)
            lasts &= lasts - 1
            size += 1
            place, rest, after_break = places[last], subset ^ 1 << last, NEVER
            for taken in range(layers):
                row, arrival, step, others = (rest * layers + taken) * count, NEVER, 0, rest
                if rest == 0:
                    arrival = leave[row] + trip.ride_to[place, rules.origin]
                while others:
                    other = lowest_bit(others)
                    others &= others - 1
                    each = leave[row + other] + trip.ride_to[place, places[other]]
                    arrival, step = (each, other) if each < arrival else (arrival, step)
                ready = visit_end(trip, day, place, arrival)
                if after_break < ready:
                    ready, step = after_break, BY_BREAK
                state = (subset * layers + taken) * count + last
                leave[state], came_from[state] = ready, step
                loss = _loss(trip, day, ready, place, taken)
                if loss < losses[subset]:
                    losses[subset], best_state = loss, state
                if taken < rules.break_count:
                    after_break = break_end(rules, taken, ready)
        if size > rules.max_places:
            losses[subset] = np.inf
    return best_state


@kernel
def add_day(
    earlier: NDArray[np.float64], today: NDArray[np.float64], together: NDArray[np.float64]
) -> None:
    """The least loss of each subset when it is split between the earlier days and today."""
    for subset in range(len(together)):
        together[subset] = np.inf
    for part in range(len(together)):
        loss, free = today[part], (len(together) - 1) ^ part
        rest = free if loss < np.inf else -1
        while rest >= 0:
            together[rest | part] = min(together[rest | part], earlier[rest] + loss)
            rest = (rest - 1) & free if rest else -1


@kernel
def best_subset(
    trip: Trip, places: NDArray[np.int64], losses: NDArray[np.float64], totals: Totals
) -> tuple[int, int]:
    """The subset that `outranks` would put first, and the most places in any valid one."""
    best, best_shortfall, best_coverage, best_fitness, most = 0, NEVER, 0.0, 0.0, 0
    for subset in range(len(losses)):
        if losses[subset] == np.inf:
            continue
        totals.count = totals.musts = totals.visitable = 0
        totals.priority = totals.cost = totals.rating_gain = 0.0
        members = subset
        while members:
            place = places[lowest_bit(members)]
            members &= members - 1
            totals.count += 1
            totals.musts += int(trip.must_visit[place])
            totals.visitable += int(trip.visitable[place])
            totals.priority += trip.priority[place]
            totals.cost += trip.cost[place]
            totals.rating_gain += trip.rating_gain[place]
        if totals.cost > trip.spending_limit:
            continue
        stranded = int(losses[subset] / STRANDED)
        shortfall = trip.must_count - totals.musts + stranded
        most = max(most, totals.count if shortfall == 0 else 0)
        coverage, fitness = coverage_of(trip, totals), fitness_of(trip, totals)
        fitness -= losses[subset] - stranded * STRANDED if subset else 0.0
        lead = coverage - best_coverage
        is_better = lead > TIE or (lead >= -TIE and fitness > best_fitness)
        if shortfall < best_shortfall or (shortfall == best_shortfall and is_better):
            best, best_shortfall, best_coverage, best_fitness = subset, shortfall, coverage, fitness
    return best, most
