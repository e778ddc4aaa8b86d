"""From a `Problem` to the `Data` that the kernels read."""

from itertools import chain
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES
from tripsmith.kernels.links import tie
from tripsmith.kernels.structs import new
from tripsmith.model.legs import CONSTANT, ByTime, LegTable
from tripsmith.model.order import with_predecessors
from tripsmith.model.problem import NEVER, Day, Problem
from tripsmith.rules.data import NO_MEAL, NOWHERE, Data, DayRules
from tripsmith.rules.nights import central_nights, night_count
from tripsmith.rules.objective import kept_weights, set_objective
from tripsmith.rules.rides import MINUTE_SLOTS, Curves, ride
from tripsmith.rules.timing import LONG_RIDE_SECONDS, LONG_VISIT_SECONDS, LUNCHED_VISIT_SECONDS

BEYOND_TRANSFER_SECONDS = 2 * 3600
"""A pace leaves a day this much busy time more than its own transfer takes."""
UNUSED_MODE_SECONDS = 2 * 3600
"""Or all would go to the day with the quickest mode, and leave a day on foot empty."""
_FURTHEST_WALK_METERS = 2_000_000
"""Longer legs count as this long, so that sums and costs fit in 32 bits."""

_LONG_RIDES: WeakKeyDictionary[LegTable, tuple[NDArray[np.bool_], int]] = WeakKeyDictionary()
_CURVES: WeakKeyDictionary[ByTime, Curves] = WeakKeyDictionary()
_LAID_OUT: WeakKeyDictionary[Problem, Data] = WeakKeyDictionary()


def data_of(problem: Problem) -> Data:
    """Shared, and so never written to."""
    if problem not in _LAID_OUT:
        _LAID_OUT[problem] = lay_out(problem)
    return _LAID_OUT[problem]


def lay_out(problem: Problem) -> Data:
    """All but `is_visitable`, which a search marks in a copy of its own."""
    data, count = new(Data), problem.place_count
    data.place_count, data.day_count = count, len(problem.days)
    data.all_blocks = _blocks_with(np.ones(count, np.bool_))
    data.spending_limit = problem.spending_limit
    data.cost[:count] = data.lane_cost[:count] = problem.cost
    data.visit_seconds[:count] = problem.visit_seconds
    data.shortest_visit = int(problem.visit_seconds.min())
    is_ride = problem.lead_seconds >= 0
    data.is_booked[:count] = is_booked = (problem.booked_at >= 0) & ~is_ride
    data.busy_seconds[:count] = problem.busy_seconds
    data.is_foodless[[node for node in problem.foodless if node < count]] = 1
    is_long = problem.visit_seconds >= (
        LUNCHED_VISIT_SECONDS if problem.pace else LONG_VISIT_SECONDS
    )
    data.is_special[:count] = is_booked | is_ride | is_long | problem.is_meal
    data.kept_day[:count], data.kept_weights[:count] = problem.kept_day, kept_weights(problem)
    data.kept_position[:count] = problem.kept_position
    data.kept_weight = int(data.kept_weights.sum())
    _lay_out_order(data, problem)
    _lay_out_groups(data, problem)
    _lay_out_legs(data, problem)
    _lay_out_hotels(data, problem)
    for index in range(len(problem.days)):
        _lay_out_day(data, problem, index)
        _lay_out_breaks(data, problem, index)
        _lay_out_windows(data, problem, index)
    set_objective(data.objective, problem)
    data.kept_suggestions = int(data.kept_weights @ data.objective.is_suggested)
    days = [data.days[index] for index in range(data.day_count)]
    data.has_soft_margins = bool(is_booked.any()) and any(day.most_margin_cut for day in days)
    if data.may_exceed.any() and any(day.breaks_may_give_way for day in days):
        data.has_soft_margins = True
    spans_days = bool(data.follower_count or data.trip_groups or data.day_minimum_groups)
    data.has_trip_rules = spans_days or problem.cost.sum() > problem.spending_limit
    has_limits = any(min(day.max_busy_seconds, day.max_walk_meters) < NEVER for day in days)
    has_variants = problem.is_meal.any() or any(day.inside_breaks for day in days)
    data.is_plain = not (
        spans_days or has_limits or has_variants or problem.groups or data.kept_weight
    )
    return data


def _blocks_with(is_chosen: NDArray[np.bool_]) -> int:
    return sum(1 << block for block in set((np.flatnonzero(is_chosen) // LANES).tolist()))


def _lay_out_order(data: Data, problem: Problem) -> None:
    followers = [place for place, earlier in enumerate(problem.after) if earlier]
    data.follower_count, data.followers[: len(followers)] = len(followers), followers
    successors: list[list[int]] = [[] for _ in problem.after]
    for place in followers:
        for earlier in problem.after[place]:
            successors[earlier].append(place)
    for links, lists in ((data.predecessors, problem.after), (data.successors, successors)):
        links.starts[1 : len(lists) + 1] = np.cumsum(list(map(len, lists)))
        links.places[: links.starts[len(lists)]] = list(chain(*lists))
    required = list(with_predecessors(problem.after, np.flatnonzero(problem.must_visit).tolist()))
    data.is_ordered[[place for day in problem.days for place in day.order]] = 1
    data.required_count = len(required)
    data.is_required[required] = data.may_exceed[required] = 1


def _lay_out_groups(data: Data, problem: Problem) -> None:
    for number, group in enumerate(problem.groups):
        data.group_least[number], data.group_most[number] = group.least, group.most
        data.groups[list(group.places)] |= 1 << number
        data.may_exceed[list(group.places)] |= group.least > 0
        data.day_groups |= group.per_day << number
        data.trip_groups |= (not group.per_day) << number
        data.day_minimum_groups |= (group.per_day and group.least > 0) << number


def _lay_out_legs(data: Data, problem: Problem) -> None:
    limits_walking = any(day.max_walk_meters < NEVER for day in problem.days)
    for index, table in enumerate(problem.legs.tables):
        legs, nodes = data.legs[index], slice(len(table.seconds))
        legs.ride_from[nodes, nodes], legs.ride_to[nodes, nodes] = table.seconds, table.seconds.T
        if limits_walking:
            meters = np.minimum(table.walk_meters, _FURTHEST_WALK_METERS)
            legs.walk_from[nodes, nodes], legs.walk_to[nodes, nodes] = meters, meters.T
        if table.by_time:
            tie(legs.curves, _curves_of(table.by_time))
    if problem.legs.timetables.known:
        tie(data.departures, problem.legs.timetables.known)


def _curves_of(by_time: ByTime) -> Curves:
    if by_time not in _CURVES:
        curves = _CURVES[by_time] = new(Curves)
        times, nodes = np.r_[-1, by_time.times, 3 * NEVER], slice(len(by_time.rows))
        own = np.arange(-1, len(times) - 1).clip(0, len(by_time.times) - 1)
        curves.times[: len(times)], curves.factors[: len(times)] = times, by_time.factors[own]
        curves.columns[: len(times)] = 1 + own.clip(0, by_time.seconds.shape[1] - 1)
        curves.time_before[:] = np.searchsorted(times, 60 * np.arange(MINUTE_SLOTS), "right") - 1
        cells = np.column_stack([by_time.fixed, by_time.seconds])
        curves.first[nodes, nodes] = (1 + cells.shape[1] * by_time.rows).clip(0)
        curves.cells[1 : 1 + cells.size] = cells.ravel()
    return _CURVES[by_time]


def _lay_out_hotels(data: Data, problem: Problem) -> None:
    data.night_count, data.max_hotel_changes = night_count(problem), problem.max_hotel_changes
    data.hotel_count, data.hotels[: len(problem.hotels)] = len(problem.hotels), problem.hotels
    if problem.hotels:
        data.usual_nights[: data.night_count] = central_nights(problem)


def _lay_out_day(data: Data, problem: Problem, index: int) -> None:
    rules, day, legs = data.days[index], problem.days[index], problem.legs.on(index)
    for name in vars(day).keys() & DayRules.__annotations__.keys():
        setattr(rules, name, getattr(day, name))
    rules.table = problem.legs.table_of_day[index]
    rules.is_scheduled, rules.is_timed = legs.is_scheduled, legs.is_scheduled or bool(legs.by_time)
    rules.leaves_late = bool(problem.pace) and not (day.is_resumed or day.is_arrival)
    rules.has_ride = len(problem.trip.stretches(day)) > 1
    is_first_of_mode = problem.legs.table_of_day.index(rules.table) == index
    if problem.pace and is_first_of_mode and len(problem.legs.tables) > 1:
        rules.idle_effort = UNUSED_MODE_SECONDS
    rules.deadline = NEVER - 1 if day.may_return_late else day.end
    rules.most_margin_cut = day.booking_margin_seconds * day.margin_is_soft
    if day.open_end:
        rules.destination, rules.chooses_destination = NOWHERE, False
    is_given = not (day.open_end or day.chooses_origin or day.chooses_destination)
    if is_given and day.origin != day.destination:
        seconds, meters, _ = ride(data, index, day.origin, day.destination, day.start)
        if day.busy_is_soft and seconds < NEVER:
            beyond = max(0, BEYOND_TRANSFER_SECONDS - day.done_visit_seconds)
            rules.max_busy_seconds = max(day.max_busy_seconds, seconds + beyond)
        if day.walk_is_soft and seconds < NEVER:
            rules.max_walk_meters = max(day.max_walk_meters, meters)


def _lay_out_breaks(data: Data, problem: Problem, index: int) -> None:
    rules, breaks, count = data.days[index], problem.days[index].breaks, problem.place_count
    rules.break_count = len(breaks)
    rules.break_latest[:] = rules.break_due[:] = NEVER
    rules.break_visit[:] = LONG_VISIT_SECONDS
    for number, pause in enumerate(breaks):
        rules.break_seconds[number] = pause.seconds
        rules.break_earliest[number] = pause.earliest_start
        rules.break_latest[number] = pause.latest_start
        rules.inside_breaks |= pause.inside << number
    if problem.pace:
        _lay_out_paced_breaks(rules, problem.days[index])
    rules.long_visit = int(rules.break_visit.min())
    meals = problem.meal_breaks[index].astype(np.int32)
    data.meal_breaks[index, :count] = np.where(problem.is_meal, meals, NO_MEAL)
    rules.meal_blocks = _blocks_with(meals > 0)
    may_stop = rules.inside_breaks and not rules.is_scheduled
    rules.long_ride = LONG_RIDE_SECONDS if may_stop else NEVER + 1
    if rules.inside_breaks:
        has_long_ride, rules.may_be_long = _long_rides(problem.legs.on(index))
        is_long = has_long_ride[:count] | (problem.visit_seconds >= rules.long_visit)
        rules.long_blocks = _blocks_with(is_long)


def _lay_out_paced_breaks(rules: DayRules, day: Day) -> None:
    for number, pause in enumerate(day.breaks):
        rules.break_visit[number] = LUNCHED_VISIT_SECONDS if pause.is_lunch else LONG_VISIT_SECONDS
        owed = sum(each.seconds for each in day.breaks[number:] if day.owes(each))
        if owed and not day.may_run_on and day.end - owed < pause.latest_start:
            rules.break_due[number] = max(day.end - owed, day.start)
            rules.breaks_may_give_way = True
    if day.breaks and day.breaks[0].seconds and not day.breaks[0].is_asked:
        rules.waived_breaks, rules.breaks_may_give_way = 1, True


def _long_rides(legs: LegTable) -> tuple[NDArray[np.bool_], int]:
    """Which nodes have one at some time of day, and the least that any takes at its best."""
    if legs not in _LONG_RIDES:
        is_long = (legs.seconds >= LONG_RIDE_SECONDS) & (legs.seconds < NEVER)
        if curves := legs.by_time:
            slowest = curves.fixed + curves.seconds.max(axis=1) * curves.factors.max()
            is_long |= (slowest >= LONG_RIDE_SECONDS)[curves.rows] & (curves.rows != CONSTANT)
        least = int(legs.seconds.min(where=is_long, initial=LONG_RIDE_SECONDS))
        _LONG_RIDES[legs] = np.logical_or(is_long.any(axis=0), is_long.any(axis=1)), least
    return _LONG_RIDES[legs]


def _lay_out_windows(data: Data, problem: Problem, day: int) -> None:
    rules, windows, count = data.days[day], problem.start_windows[day], problem.place_count
    margins = problem.days[day].booking_margin_seconds * (problem.booked_at >= 0)
    margins = np.where(problem.lead_seconds >= 0, problem.lead_seconds, margins)
    for index in range(windows.shape[1]):
        is_open = windows[:, index, 1] >= 0
        if index and not is_open.any():
            break
        rules.window_count = index + 1
        rules.block_windows[np.flatnonzero(is_open) // LANES] = index + 1
        data.earliest_start[index, day], data.latest_arrival[index, day] = NEVER, -NEVER
        data.earliest_start[index, day, :count] = windows[:, index, 0]
        latest_arrivals = np.where(is_open, windows[:, index, 1] - margins, -NEVER)
        data.latest_arrival[index, day, :count] = latest_arrivals
        data.latest_end[index, day, :count] = problem.latest_ends[day, :, index]
