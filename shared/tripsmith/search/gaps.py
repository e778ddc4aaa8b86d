"""The gaps of a day: each stretch between two stops, with each placing of the breaks around it.

One backward pass finds the latest arrival at each stop that keeps the rest of the day valid. With
the earliest departures, that decides an insertion exactly and in constant time.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.limits import MAX_BREAKS
from tripsmith.model.problem import NEVER
from tripsmith.search.bundles import Bundle, Int32
from tripsmith.search.compiling import inline, kernel
from tripsmith.search.plan import STOP_SLOTS, Plan
from tripsmith.search.timing import latest_arrival
from tripsmith.search.trip import Trip

GAP_SLOTS = STOP_SLOTS * (MAX_BREAKS + 1) * (MAX_BREAKS + 2) // 2


class Gap(Bundle):
    position: Int32
    """Of the stop before."""
    before: np.uint16
    after: np.uint16
    direct_seconds: Int32
    leave: Int32
    """The earliest departure from the stop before."""
    done_by: Int32
    """The latest end of a visit that leaves time for the breaks that follow it."""
    pause_from: Int32
    pause_seconds: Int32
    arrive_by: Int32
    """The latest arrival at the stop after."""
    no_delay_by: Int32
    """An arrival after this ends the day later."""


class Survey(Bundle):
    """The gaps of the day that was surveyed last."""

    work: int
    """Grows with every survey, by about one for each nanosecond: a clock that repeats by seed."""
    delay_weight: Int32
    """Sixteenths of an offer's price that count the later end of the day, and not the detour."""
    gap_count: int
    latest: Annotated[NDArray[np.int64], MAX_BREAKS + 1]
    """Working space: the latest arrival at a stop, for each number of breaks taken."""
    gaps: Annotated[Sequence[Gap], GAP_SLOTS]


@inline
def _step_back(trip: Trip, survey: Survey, day: int, breaks: int, place: int, ride: int) -> None:
    """Move `survey.latest` from the stop after `place` to `place` itself."""
    rules = trip.days[day]
    leave_by = -1
    for step in range(breaks + 1):
        taken, via_break = breaks - step, -1
        if step > 0:
            via_break = min(leave_by - rules.break_seconds[taken], rules.break_latest[taken])
            if via_break < rules.break_earliest[taken]:
                via_break = -1
        leave_by = max(survey.latest[taken] - ride, via_break)
        survey.latest[taken] = latest_arrival(trip, day, place, leave_by)


@inline
def _walk_back(trip: Trip, plan: Plan, survey: Survey, day: int, breaks: int) -> int:
    """Fill in the gaps, last first, and return their number."""
    rules, route = trip.days[day], plan.routes[day]
    count, no_delay_by, after = 0, route.end, route.stops[route.count + 1]
    for position in range(route.count, -1, -1):
        before = route.stops[position]
        ride = trip.ride_from[before, after]
        for taken in range(breaks + 1):
            leave, done_by, pause_from, pause_seconds = plan.leave[taken, position], NEVER, 0, 0
            for then_taken in range(taken, breaks + 1):
                if then_taken > taken:
                    start_by = rules.break_latest[then_taken - 1] - pause_seconds
                    done_by = min(done_by, start_by)
                    earliest = rules.break_earliest[then_taken - 1] - pause_seconds
                    pause_from = max(pause_from, earliest)
                    pause_seconds += rules.break_seconds[then_taken - 1]
                    if pause_from > start_by:
                        break
                to_come, arrive_by = 0, survey.latest[then_taken]
                for index in range(then_taken, min(breaks, route.breaks_taken)):
                    to_come += rules.break_seconds[index]
                gap = survey.gaps[count]
                gap.position, gap.before, gap.after = position, before, after
                gap.direct_seconds, gap.leave, gap.done_by = ride, leave, done_by
                gap.pause_from, gap.pause_seconds = pause_from, pause_seconds
                gap.arrive_by, gap.no_delay_by = arrive_by, no_delay_by - to_come
                done = max(leave + trip.shortest_visit, pause_from)
                count += int(done <= min(done_by, arrive_by - pause_seconds))
        if position > 0:
            no_delay_by = max(no_delay_by - ride - trip.visit_seconds[before], -NEVER)
            _step_back(trip, survey, day, breaks, before, ride)
        after = before
    return count


@kernel
def find_gaps(trip: Trip, plan: Plan, survey: Survey, day: int, deadline: int) -> None:
    """Those in which a visit might fit with the day over by `deadline`. Time the day first."""
    rules, route = trip.days[day], plan.routes[day]
    survey.work += 60 + 16 * (route.count + 1) * (2 * rules.break_count + 1)
    for taken in range(rules.break_count + 1):
        survey.latest[taken] = min(rules.break_latest[taken], deadline)
    if route.count >= rules.max_places:
        survey.gap_count = 0
    elif rules.break_count == 0:
        # The constant lets the compiler drop the loops over breaks.
        survey.gap_count = _walk_back(trip, plan, survey, day, 0)
    else:
        survey.gap_count = _walk_back(trip, plan, survey, day, rules.break_count)
