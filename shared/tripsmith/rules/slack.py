"""A day's slack table: each gap between two stops, with each placing of the breaks around it.

One backward pass finds the latest arrival at each stop that keeps the rest of the day on time. With
the earliest departures, that decides the timing of an insertion in constant time.
"""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES, spread, store
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Int32, Struct, assign
from tripsmith.limits import MAX_BREAKS
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import Data, DayRules, PlaceLanes
from tripsmith.rules.day import is_full
from tripsmith.rules.departure import step_back
from tripsmith.rules.plan import STOP_SLOTS, Plan
from tripsmith.rules.rides import ride
from tripsmith.rules.timing import LONG_RIDE_SECONDS, break_end, end_by

GAP_SLOTS = STOP_SLOTS * (MAX_BREAKS + 1) * (MAX_BREAKS + 2) // 2
TIMED_WORK = 8


class Gap(Struct):
    position: Int32
    """Of the stop before."""
    before: np.uint16
    after: np.uint16
    direct_seconds: Int32
    timed_seconds: Int32
    timed_meters: Int32
    """On a day that `is_timed`: of the direct ride from `leave`."""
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
    taken: Int32
    then_taken: Int32
    """The counts of breaks at the stop before, and at the stop after."""


class Slack(Struct):
    """Of one day at a time."""

    work: int
    """Grows with every use, by about one for each nanosecond: a clock that repeats by seed."""
    delay_weight: Int32
    """Sixteenths of an insertion's cost that count the later end of the day, and not the detour."""
    balance_weight: float
    """How much of the fatigue that a detour adds counts in its cost."""
    ignores_limits: bool
    """Whether places are wanted that fit but for the limits on busy time and walking."""
    is_hasty: bool
    """Whether a place may be missed that keeps the limits only by changing the other rides."""
    gap_count: int
    meal_gap_count: int
    long_gap_count: int
    first_position: PlaceLanes
    """That of the place's last predecessor in this day."""
    seconds: Annotated[NDArray[np.int32], LANES]
    meters: Annotated[NDArray[np.int32], LANES]
    """Of the rides that were timed last."""
    gaps: Annotated[Sequence[Gap], GAP_SLOTS]
    meal_gaps: Annotated[Sequence[Gap], GAP_SLOTS]
    """The visit is the first of the breaks."""
    long_gaps: Annotated[Sequence[Gap], GAP_SLOTS]
    """Some of the breaks are inside a ride or the visit. `pause_from` is their earliest end."""


@inline
def _set_pauses(rules: DayRules, gap: Gap, taken: int, then_taken: int) -> bool:
    """These breaks follow the visit. Says whether they can follow each other."""
    done_by, pause_from, pause_seconds, can_follow = NEVER, 0, 0, True
    for index in range(taken, then_taken):
        start_by = rules.break_latest[index] - pause_seconds
        done_by = min(done_by, start_by)
        pause_from = max(pause_from, rules.break_earliest[index] - pause_seconds)
        pause_seconds += rules.break_seconds[index]
        can_follow = can_follow and pause_from <= start_by
    gap.done_by, gap.pause_from, gap.pause_seconds = done_by, pause_from, pause_seconds
    return can_follow


@inline
def _has_time(data: Data, gap: Gap) -> bool:
    done = max(gap.leave + data.shortest_visit, gap.pause_from)
    return done <= min(gap.done_by, gap.arrive_by - gap.pause_seconds)


@kernel
def _add_variants(data: Data, slack: Slack, day: int, gap: Gap) -> None:
    """Of a gap with breaks in it."""
    rules = data.days[day]
    if rules.meal_blocks:
        meal = slack.meal_gaps[slack.meal_gap_count]
        assign(meal, gap)
        can_follow = _set_pauses(rules, meal, gap.taken + 1, gap.then_taken)
        is_in_time = gap.leave <= rules.break_latest[gap.taken] + rules.break_seconds[gap.taken]
        slack.meal_gap_count += int(can_follow and is_in_time and _has_time(data, meal))
    if rules.long_blocks and gap.leave + LONG_RIDE_SECONDS <= gap.arrive_by:
        long = slack.long_gaps[slack.long_gap_count]
        assign(long, gap)
        long.pause_from = gap.leave
        for index in range(gap.taken, gap.then_taken):
            long.pause_from = break_end(rules, index, long.pause_from)
        slack.long_gap_count += int(rules.meal_blocks > 0 or long.pause_from <= gap.arrive_by)


@inline
def _walk_back(data: Data, plan: Plan, slack: Slack, day: int, breaks: int) -> int:
    """Fill in the gaps, last first, and return their number."""
    rules, route, trace = data.days[day], plan.routes[day], plan.trace
    count, no_delay_by, after = 0, route.end, route.stops[route.count + 1]
    for position in range(route.count, -1, -1):
        before = route.stops[position]
        least = spent = int(data.legs[rules.table].ride_from[before, after])
        for taken in range(breaks + 1):
            for then_taken in range(taken, breaks + 1):
                if breaks and trace.leave[taken, position] > trace.latest[then_taken]:
                    continue
                to_come = 0
                for index in range(then_taken, min(breaks, trace.breaks_taken)):
                    to_come += rules.break_seconds[index]
                gap = slack.gaps[count]
                gap.position, gap.before, gap.after = position, before, after
                gap.direct_seconds, gap.leave = least, trace.leave[taken, position]
                if rules.is_timed:
                    seconds, gap.timed_meters, wait = ride(data, day, before, after, gap.leave)
                    gap.timed_seconds, spent = seconds, seconds - max(wait, 0)
                gap.arrive_by, gap.no_delay_by = trace.latest[then_taken], no_delay_by - to_come
                can_follow = _set_pauses(rules, gap, taken, then_taken)
                has_variants = then_taken > taken and rules.meal_blocks | rules.long_blocks
                if has_variants:
                    gap.taken, gap.then_taken = taken, then_taken
                    _add_variants(data, slack, day, gap)
                count += int(can_follow and _has_time(data, gap))
        if position > 0:
            no_delay_by = max(no_delay_by - spent - data.visit_seconds[before], -NEVER)
            step_back(data, plan, day, breaks, before, after)
        after = before
    return count


@inline
def _find_first_positions(data: Data, plan: Plan, slack: Slack, day: int) -> None:
    route, links = plan.routes[day], data.successors
    for first in range(0, data.place_count, LANES):
        store(slack.first_position, first, spread(0))
    for position in range(1, route.count + 1):
        place = route.stops[position]
        for link in range(links.starts[place], links.starts[place + 1]):
            slack.first_position[links.places[link]] = position


@kernel
def find_gaps(data: Data, plan: Plan, slack: Slack, day: int, deadline: int) -> None:
    """Those in which a visit might fit with the day over by `deadline`. Check the day first."""
    rules, route = data.days[day], plan.routes[day]
    work = 60 + 16 * (route.count + 1) * (2 * rules.break_count + 1)
    slack.work += work if data.is_plain else 3 * work // 2
    slack.work += TIMED_WORK * work * int(rules.is_timed)
    slack.gap_count = slack.meal_gap_count = slack.long_gap_count = 0
    if is_full(rules, route.count):
        return
    for taken in range(rules.break_count + 1):
        plan.trace.latest[taken] = end_by(rules, taken, deadline)
    if data.follower_count:
        _find_first_positions(data, plan, slack, day)
    if rules.break_count == 0:
        # The constant lets the compiler drop the loops over breaks.
        slack.gap_count = _walk_back(data, plan, slack, day, 0)
    else:
        slack.gap_count = _walk_back(data, plan, slack, day, rules.break_count)
