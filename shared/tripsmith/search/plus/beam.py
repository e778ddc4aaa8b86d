"""One day's route, built a stop at a time from the most promising beginnings.

Where rides vary, the best day often fits to the minute and has no good neighbour, so annealing
seldom reaches it. This does not depend on neighbours.
"""

import math

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import kernel
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.rides import ride
from tripsmith.rules.timing import visit_end
from tripsmith.rules.trip import plan_from
from tripsmith.search.session import Search

STEPS = 3_000_000
"""Beginnings times places, over all the stops."""
TIME_VALUE = 1.1
"""Of the time that a beginning leaves, as a share of what time earns in the best plan so far."""


def search_beams(search: Search) -> None:
    """A narrow one first, to learn what time earns."""
    data, rules, best = search.data, search.data.days[0], search.incumbent.best
    is_simple = (
        data.is_plain and data.day_count == 1 and not (rules.break_count or data.night_count)
    )
    for share in (0.1, 1) if is_simple and rules.is_timed and not rules.is_scheduled else ():
        steps = share * STEPS * search.parameters["effort"] / (best.totals.count + 1)
        per_second = TIME_VALUE * best.totals.prize / max(rules.end - rules.start, 1)
        route = _beam(search, math.ceil(steps / data.place_count), per_second)
        search.submit(plan_from(data, [route]))


def _beam(search: Search, width: int, per_second: float) -> list[int]:
    data, count, rules = search.data, search.data.place_count, search.data.days[0]
    prizes, salts = data.objective.prize, np.random.default_rng(0).integers(2**62, size=(2, count))
    routes, leaves = np.full((1, 1), rules.origin), np.array([rules.start])
    best: tuple[float, list[int]] = 0, []
    while search.proceed(0):
        ends = np.zeros((len(routes), count), np.int64)
        np.put_along_axis(ends, routes[:, 1:], NEVER, axis=1)
        _extend(data, routes[:, -1].copy(), leaves, ends.ravel())
        parents, places = np.nonzero(ends < NEVER)
        if not len(places):
            break
        leaves = ends[parents, places]
        gains = prizes[routes[:, 1:]].sum(axis=1)[parents] + prizes[places]
        top = gains.argmax()
        best = max(best, (gains[top], [*routes[parents[top], 1:].tolist(), int(places[top])]))
        kept = (per_second * leaves - gains).argsort(kind="stable")[: 3 * width]
        # Of the same stops with the same last one, the soonest is enough.
        keys = salts[0, routes[:, 1:]].sum(axis=1)[parents[kept]] + salts[1, places[kept]]
        kept = kept[np.sort(np.unique(keys, return_index=True)[1])[:width]]
        routes, leaves = np.column_stack([routes[parents[kept]], places[kept]]), leaves[kept]
    return best[1]


@kernel
def _extend(
    data: Data, lasts: NDArray[np.int64], leaves: NDArray[np.int64], ends: NDArray[np.int64]
) -> None:
    """[beginning, place]: when its visit would end, or `NEVER` if the day could then not."""
    rules, count = data.days[0], data.place_count
    least = data.legs[rules.table].ride_from
    for cell in range(len(ends)):
        here, leave, place = lasts[cell // count], leaves[cell // count], cell % count
        end = max(ends[cell], visit_end(data, 0, place, leave + least[here, place]))
        if end + least[place, rules.destination] <= rules.end:
            end = visit_end(data, 0, place, leave + ride(data, 0, here, place, leave)[0])
            if end + ride(data, 0, place, rules.destination, end)[0] <= rules.end:
                ends[cell] = end
                continue
        ends[cell] = NEVER
