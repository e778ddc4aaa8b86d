"""Makes a plan complete: no place left out still fits, and no stop is better placed in its day."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES, bits, load, lowest_bit
from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import Struct
from tripsmith.limits import MAX_DAYS
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import PLACE_SLOTS, Data
from tripsmith.rules.day import check_day, is_demanded
from tripsmith.rules.insertion import (
    ACCEPTED,
    REFUSED_BY_TRIP,
    best_position,
    day_loss,
    fit_in,
    try_insert,
)
from tripsmith.rules.objective import TIE, gain_of
from tripsmith.rules.plan import Insertions, Plan, Rank, insert, remove
from tripsmith.rules.scan import NO_INSERTION, cost_in, position_in, scan
from tripsmith.rules.slack import Slack
from tripsmith.rules.trip import addable, check_plan

REQUIRED_BONUS = 1e3
"""Far more than any difference in score."""
MOST_STOPS_CHECKED = 24
"""In a longer day a stop is moved only if the scan says that the day would end sooner."""


class Workspace(Struct):
    insertions: Annotated[Sequence[Insertions], MAX_DAYS]
    is_refused: Annotated[NDArray[np.uint8], PLACE_SLOTS]
    """By a rule that spans days."""
    slack: Slack
    rank: Rank
    """Of a plan before a change on trial."""


@inline
def _may_move(data: Data, plan: Plan, day: int, position: int) -> bool:
    """A filter: whether another position adds less riding than the day spends idle."""
    rules, route = data.days[day], plan.routes[day]
    before, after = route.stops[position - 1], route.stops[position + 1]
    legs, place = data.legs[rules.table], route.stops[position]
    rides_in, rides_out = legs.ride_to[place], legs.ride_from[place]
    others = route.totals.busy_seconds - rides_in[before] - rides_out[after]
    others += legs.ride_from[before, after]
    detour = 2 * NEVER
    for gap in range(route.count + 1):
        if gap != position and gap != position - 1:
            one, other = route.stops[gap], route.stops[gap + 1]
            detour = min(detour, rides_in[one] + rides_out[other] - legs.ride_from[one, other])
    end = rules.start + others + detour
    for taken in range(rules.break_count):
        if end > rules.break_latest[taken]:
            end += rules.break_seconds[taken]
    return bool(end < route.end)


@inline
def _move_to_end_sooner(
    data: Data, plan: Plan, workspace: Workspace, day: int, position: int
) -> bool:
    found, sooner = workspace.insertions[day], plan.routes[day].end - 1
    place = remove(plan, day, position)
    check_day(data, plan, day)
    scan(data, plan, workspace.slack, day, sooner, 1 << place // LANES, found)
    best = found.table[place]
    if best != NO_INSERTION and fit_in(data, plan, day, place, position_in(best), sooner):
        return True
    insert(plan, day, position, place)
    check_day(data, plan, day)
    return False


@inline
def _move_to_lose_less(data: Data, plan: Plan, slack: Slack, day: int, position: int) -> bool:
    """Effort and excess do not follow from a day's end, so every position is checked."""
    route, loss = plan.routes[day], day_loss(data, plan, day)
    slack.work += (route.count + 1) * (60 + 25 * route.count)
    place = remove(plan, day, position)
    best, least = best_position(data, plan, day, place, NEVER, NEVER)
    is_less = least < loss - TIE
    insert(plan, day, best if is_less else position, place)
    check_day(data, plan, day)
    return is_less


@kernel
def relocate(data: Data, plan: Plan, workspace: Workspace, day: int) -> None:
    """Move single stops within a valid day until none makes it better."""
    route, slack = plan.routes[day], workspace.slack
    check_day(data, plan, day)
    is_thorough = not data.is_plain and route.count <= MOST_STOPS_CHECKED
    position = settled = 0
    for _ in range(16 * route.count**2 if route.count > 1 else 0):
        if settled == route.count:
            break
        position = position % route.count + 1
        slack.work += 20 + 4 * route.count
        if is_thorough:
            has_moved = _move_to_lose_less(data, plan, slack, day, position)
        else:
            has_moved = _may_move(data, plan, day, position)
            has_moved = has_moved and _move_to_end_sooner(data, plan, workspace, day, position)
        settled = 0 if has_moved else settled + 1


@inline
def _deadline(data: Data, day: int) -> int:
    return data.days[day].deadline if data.objective.adds_late else data.days[day].end


@inline
def _best_addition(data: Data, plan: Plan, workspace: Workspace) -> tuple[int, int]:
    """The place and day of the insertion that adds most to the score, or -1 for both."""
    best, best_place, best_day, objective = -np.inf, -1, -1, data.objective
    # Among equal gains the quicker visit leaves more room, even when time carries no weight.
    loss_per_second = max(objective.loss_per_second, 1e-3 * objective.loss_per_late_second)
    for day in range(data.day_count):
        table, blocks = workspace.insertions[day].table, workspace.insertions[day].wanted
        while blocks:
            first = lowest_bit(blocks) * LANES
            blocks &= blocks - 1
            lanes = bits((load(table, first) < NO_INSERTION) & addable(data, plan, first))
            while lanes:
                place = first + lowest_bit(lanes)
                lanes &= lanes - 1
                gain = gain_of(data, plan.totals, place) - loss_per_second * cost_in(table[place])
                gain += REQUIRED_BONUS * (2 * is_demanded(data, plan, day, place))
                gain += REQUIRED_BONUS * (data.kept_day[place] == day)
                if gain > best and not workspace.is_refused[place] and plan.first_day[place] <= day:
                    best, best_place, best_day = gain, place, day
    return best_place, best_day


@kernel
def _scan_day(data: Data, plan: Plan, workspace: Workspace, day: int, blocks: int) -> None:
    check_day(data, plan, day)
    scan(data, plan, workspace.slack, day, _deadline(data, day), blocks, workspace.insertions[day])


@inline
def _wanted_blocks(data: Data, plan: Plan, day: int) -> int:
    blocks, table = 0, plan.routes[day].insertions.table
    for first in range(0, data.place_count, LANES):
        lanes = bits((load(table, first) < NO_INSERTION) & (load(plan.day_of, first) < 0))
        blocks |= int(lanes > 0) << first // LANES
    return blocks


@kernel
def complete(data: Data, plan: Plan, workspace: Workspace, every_day: bool) -> None:
    """Complete a valid plan.

    Unless `every_day`, unchanged days are trusted to be in order, and their own insertions too.
    """
    for place in range(data.place_count if data.has_trip_rules else 0):
        workspace.is_refused[place] = 0
    for day in range(data.day_count):
        workspace.insertions[day].wanted, blocks = 0, data.all_blocks
        if every_day or plan.routes[day].changed:
            relocate(data, plan, workspace, day)
        else:
            blocks = _wanted_blocks(data, plan, day)
        if blocks:
            _scan_day(data, plan, workspace, day, blocks)
    grown_days = 0
    for _ in range(data.place_count * (2 * data.place_count + data.day_count) + 1):
        check_plan(data, plan)
        place, day = _best_addition(data, plan, workspace)
        if place >= 0:
            table = workspace.insertions[day].table
            hint = position_in(table[place])
            verdict = try_insert(data, plan, day, place, hint, _deadline(data, day))
            if verdict != ACCEPTED:
                table[place], workspace.is_refused[place] = NO_INSERTION, verdict == REFUSED_BY_TRIP
                continue
            grown_days |= 1 << day
        elif grown_days:
            day = lowest_bit(grown_days)
            grown_days &= grown_days - 1
            relocate(data, plan, workspace, day)
        else:
            break
        _scan_day(data, plan, workspace, day, data.all_blocks)
