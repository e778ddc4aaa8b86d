"""A day's slack table: each gap between two stops, with each placing of the breaks around it.

One backward pass finds the latest arrival at each stop that keeps the rest of the day on time. With
the earliest departures, that decides the timing of an insertion in constant time.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Int32, Struct
from tripsmith.limits import MAX_BREAKS
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data
from tripsmith.rules.day import is_full
from tripsmith.rules.plan import STOP_SLOTS, Plan
from tripsmith.rules.timing import latest_arrival, latest_break_start, latest_end

GAP_SLOTS = STOP_SLOTS * (MAX_BREAKS + 1) * (MAX_BREAKS + 2) // 2


class Gap(Struct):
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


class Slack(Struct):
    """Of one day at a time."""

    work: int
    """Grows with every use, by about one for each nanosecond: a clock that repeats by seed."""
    delay_weight: Int32
    """Sixteenths of an insertion's cost that count the later end of the day, and not the detour."""
    gap_count: int
    latest: Annotated[NDArray[np.int64], MAX_BREAKS + 1]
    """Working space: the latest arrival at a stop, for each number of breaks taken."""
    gaps: Annotated[Sequence[Gap], GAP_SLOTS]


@inline
def _step_back(data: Data, slack: Slack, day: int, breaks: int, place: int, ride: int) -> None:
    """Move `slack.latest` from the stop after `place` to `place` itself."""
    leave_by = -1
    for step in range(breaks + 1):
        taken = breaks - step
        via_break = latest_break_start(data.days[day], taken, leave_by) if step else -1
        leave_by = max(slack.latest[taken] - ride, via_break)
        slack.latest[taken] = latest_arrival(data, day, place, leave_by)


@inline
def _walk_back(data: Data, plan: Plan, slack: Slack, day: int, breaks: int) -> int:
    """Fill in the gaps, last first, and return their number."""
    rules, route = data.days[day], plan.routes[day]
    count, no_delay_by, after = 0, route.end, route.stops[route.count + 1]
    for position in range(route.count, -1, -1):
        before = route.stops[position]
        ride = data.ride_from[before, after]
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
                to_come, arrive_by = 0, slack.latest[then_taken]
                for index in range(then_taken, min(breaks, route.breaks_taken)):
                    to_come += rules.break_seconds[index]
                gap = slack.gaps[count]
                gap.position, gap.before, gap.after = position, before, after
                gap.direct_seconds, gap.leave, gap.done_by = ride, leave, done_by
                gap.pause_from, gap.pause_seconds = pause_from, pause_seconds
                gap.arrive_by, gap.no_delay_by = arrive_by, no_delay_by - to_come
                done = max(leave + data.shortest_visit, pause_from)
                count += int(done <= min(done_by, arrive_by - pause_seconds))
        if position > 0:
            no_delay_by = max(no_delay_by - ride - data.visit_seconds[before], -NEVER)
            _step_back(data, slack, day, breaks, before, ride)
        after = before
    return count


@kernel
def find_gaps(data: Data, plan: Plan, slack: Slack, day: int, deadline: int) -> None:
    """Those in which a visit might fit with the day over by `deadline`. Check the day first."""
    rules, route = data.days[day], plan.routes[day]
    slack.work += 60 + 16 * (route.count + 1) * (2 * rules.break_count + 1)
    for taken in range(rules.break_count + 1):
        slack.latest[taken] = latest_end(rules, taken, deadline)
    if is_full(rules, route.count):
        slack.gap_count = 0
    elif rules.break_count == 0:
        # The constant lets the compiler drop the loops over breaks.
        slack.gap_count = _walk_back(data, plan, slack, day, 0)
    else:
        slack.gap_count = _walk_back(data, plan, slack, day, rules.break_count)
