"""Dynamic programmes over all subsets of a few places. A subset is the bits of its index."""

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import lowest_bit
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import assign, zero
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import add_visit, broken_caps
from tripsmith.rules.objective import is_better, time_loss
from tripsmith.rules.plan import Plan, Rank, Totals
from tripsmith.rules.rides import ride
from tripsmith.rules.timing import break_end, end_by, visit_end
from tripsmith.rules.trip import judge

BY_BREAK = -1
"""In `came_from`: the step before was a break at the same stop, and not another stop."""
STRANDED = 1e9
"""The loss of an empty day whose transfer is impossible."""


@inline
def _count_visits(data: Data, places: NDArray[np.int64], subset: int, totals: Totals) -> None:
    zero(totals)
    while subset:
        add_visit(data, totals, places[lowest_bit(subset)])
        subset &= subset - 1


@inline
def _loss(data: Data, day: int, leave: int, node: int, taken: int) -> float:
    """The score that a day's length costs, if its last ride starts from `node` at `leave`."""
    rules = data.days[day]
    end = leave + int(data.legs[rules.table].ride_from[node, rules.destination])
    if rules.is_timed and end < NEVER:
        end = leave + ride(data, day, node, rules.destination, leave)[0]
    if end > end_by(rules, taken, rules.deadline):
        return np.inf
    return time_loss(data.objective, end - rules.start, max(0, end - rules.end))


@kernel
def time_subsets(
    data: Data,
    day: int,
    places: NDArray[np.int64],
    leave: NDArray[np.int32],
    came_from: NDArray[np.int8],
    losses: NDArray[np.float64],
    totals: Totals,
) -> int:
    """Fill `losses` with the least that each subset costs as this day's stops: Held and Karp.

    A state is (subset, breaks taken, last stop), and `leave` is its earliest departure, which is
    never worse than a later one. Returns the state in which the whole of `places` ends best.
    """
    rules, count = data.days[day], len(places)
    rides_to, is_timed = data.legs[rules.table].ride_to, rules.is_timed
    layers, best_state = rules.break_count + 1, 0
    losses[0], ready = np.inf, rules.start
    for taken in range(layers):
        # The empty subset has one state for each layer, at the day's origin.
        leave[taken * count] = ready
        losses[0] = min(losses[0], _loss(data, day, ready, rules.origin, taken))
        ready = break_end(rules, taken, ready) if taken < rules.break_count else NEVER
    losses[0] = min(losses[0], STRANDED)
    for subset in range(1, 1 << count):
        losses[subset], lasts = np.inf, subset
        while lasts:
            last = lowest_bit(lasts)
            lasts &= lasts - 1
            place, rest, after_break = places[last], subset ^ 1 << last, NEVER
            for taken in range(layers):
                row, arrival, step, others = (rest * layers + taken) * count, NEVER, 0, rest
                if rest == 0:
                    arrival = leave[row] + ride(data, day, rules.origin, place, leave[row])[0]
                while others:
                    other = lowest_bit(others)
                    others &= others - 1
                    each = leave[row + other] + rides_to[place, places[other]]
                    if is_timed and each < arrival:
                        at = leave[row + other]
                        each = at + ride(data, day, places[other], place, at)[0]
                    arrival, step = (each, other) if each < arrival else (arrival, step)
                ready = visit_end(data, day, place, arrival)
                if after_break < ready:
                    ready, step = after_break, BY_BREAK
                state = (subset * layers + taken) * count + last
                leave[state], came_from[state] = ready, step
                loss = _loss(data, day, ready, place, taken)
                if loss < losses[subset]:
                    losses[subset], best_state = loss, state
                if taken < rules.break_count:
                    after_break = break_end(rules, taken, ready)
        if losses[subset] < np.inf:
            _count_visits(data, places, subset, totals)
            losses[subset] = np.inf if broken_caps(data, day, totals) else losses[subset]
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
    data: Data, places: NDArray[np.int64], losses: NDArray[np.float64], trial: Plan, best: Rank
) -> tuple[int, int]:
    """The subset with the `best` rank, and the most places in any valid one."""
    winner, most, rank = 0, 0, trial.rank
    for subset in range(len(losses)):
        if losses[subset] == np.inf:
            continue
        _count_visits(data, places, subset, trial.totals)
        stranded_days = int(losses[subset] / STRANDED)
        judge(data, trial, stranded_days)
        rank.seconds = losses[subset] - stranded_days * STRANDED
        rank.score -= rank.seconds if subset else 0.0
        most = max(most, trial.totals.count if rank.is_valid and not rank.missing else 0)
        if is_better(rank, best):
            winner = subset
            assign(best, rank)
    return winner, most
