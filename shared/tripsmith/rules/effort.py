"""What a day takes from its stops' worth under a pace, in seconds of that worth."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.pace import CUSHION_SECONDS, OVERRUN
from tripsmith.rules.data import NO_KIND, NO_MEAL, Data
from tripsmith.rules.plan import Plan

TRAVEL_WEIGHT = 1.5
"""At 1, fatigue splits neighbouring towns over two days."""
FATIGUE_WEIGHT = 1.25
"""At 2.5, suggested days are a third empty."""
EASY_SHARE, STRAIN_WEIGHT = 0.85, 15
"""Where not all of a list can fit, the last part of a pace's limit is this much dearer."""
SETTING_OUT_SECONDS, SETTING_OUT_SHARE = 600, 1 / 3
"""A leg's first minutes count so much more, which makes neighbours follow one another."""
REPETITION = 0.3
THIRD_RUNNING_SECONDS, RUN_SECONDS = 300, 3600
EVENING_OUT, MOST_IDLE_SECONDS = 18 * 3600, 3600
"""A day that is out so late is none the worse for longer gaps, which are spent at the hotel."""
LIE_IN_SECONDS, MORNING_SECONDS = 3600, 3 * 3600
"""A start that is put off beyond the first counts half as much as a wait, up to the second."""
CHANGE_SECONDS = 900
"""What a change to a kept day must gain, so that an untouched day stays as it was."""
CROSSING_CHANGES = 32
"""To pass a stop of the day's `order` counts as so many."""
OUTING_SHARE = 0.1
RIDE_MARGIN_SECONDS = 20 * 60
"""The most of a ride's margin that an overrun may use up."""
LATENESS_WEIGHT, BOOKING_WEIGHT = 0.5, 6
"""For a closing time it only decides between near equals."""


@inline
def fatigue(busy_seconds: int, limit: int) -> float:
    return FATIGUE_WEIGHT * max(0.0, busy_seconds - limit / 2) ** 2 / max(limit, 1)


@inline
def fatigue_rate(busy_seconds: int, limit: int) -> float:
    """What one more busy second adds, in seconds of travel."""
    busy_seconds = min(busy_seconds, 2 * limit)
    return (fatigue(busy_seconds + 1, limit) - fatigue(busy_seconds, limit)) / TRAVEL_WEIGHT


@inline
def idleness(data: Data, plan: Plan, day: int, waiting: int, end: int) -> int:
    """In seconds of waiting, once the day's departure is found."""
    rules, trace = data.days[day], plan.trace
    put_off = trace.departure - rules.start if rules.leaves_late else 0
    for taken in range(rules.waived_breaks * trace.gives_way, trace.breaks_at_origin):
        put_off -= int(rules.break_seconds[taken])
    idle = waiting + max(min(put_off, MORNING_SECONDS) - LIE_IN_SECONDS, 0) // 2
    return min(idle, MOST_IDLE_SECONDS) if rules.ends_at_hotel and end > EVENING_OUT else idle


@inline
def _repetition(data: Data, plan: Plan, day: int) -> float:
    """Of the stops of one kind the third loses a step, the fourth two, and so on. They share that
    loss, so that it favours no order. A suggestion that makes too long a run loses more."""
    route, counts, objective = plan.routes[day], plan.trace.kind_counts, data.objective
    for position in range(1, route.count + 1):
        counts[objective.kind[route.stops[position]]] = 0
    for position in range(1, route.count + 1):
        counts[objective.kind[route.stops[position]]] += 1
    loss, run, last_kind, is_unasked = 0.0, 0, NO_KIND, False
    for position in range(1, route.count + 1):
        place = route.stops[position]
        kind, is_suggested = int(objective.kind[place]), objective.is_suggested[place] > 0
        is_unasked = is_suggested or (is_unasked and kind == last_kind)
        run, last_kind, count = run + 1 if kind == last_kind else 1, kind, int(counts[kind])
        if kind != NO_KIND and count > 2:
            loss += objective.repetition[place] * (count - 1) * (count - 2) / (2 * count)
            loss += (RUN_SECONDS if run > 3 else THIRD_RUNNING_SECONDS) * (run > 2 and is_unasked)
    return loss


@inline
def _changes(data: Data, plan: Plan, day: int) -> int:
    """Under `keep_days`: the stops that join those kept, and each step back in their order.

    One that would take the first or the last turn from a stop of the `order` passes it.
    """
    route, last_position, joined, reordered = plan.routes[day], 0, 0, 0
    furthest = last_ordered = since_ordered = 0
    for position in range(1, route.count + 1):
        place = route.stops[position]
        if data.kept_day[place] == day:
            was_at, is_ordered = int(data.kept_position[place]), data.is_ordered[place] > 0
            has_crossed = was_at < (furthest if is_ordered else last_ordered)
            reordered += int(was_at < last_position) + CROSSING_CHANGES * int(has_crossed)
            last_position, furthest = was_at, max(furthest, was_at)
            if is_ordered and not last_ordered and data.days[day].keeps_first:
                reordered += CROSSING_CHANGES * since_ordered
            if is_ordered:
                last_ordered, since_ordered = was_at, 0
        else:
            joined += 1
            since_ordered += 1
    reordered += CROSSING_CHANGES * since_ordered * int(data.days[day].keeps_last)
    return reordered + joined if last_position else 0


@inline
def _booking_lateness(busy_seconds: int, spare_seconds: int) -> float:
    return BOOKING_WEIGHT * (OVERRUN * busy_seconds + CUSHION_SECONDS - spare_seconds)


@inline
def _lateness(data: Data, plan: Plan, day: int, end: int) -> float:
    """By about the most that an overrun passes a booking or a stop's last start."""
    rules, stops = data.days[day], plan.routes[day].stops
    now, busy, taken, most = int(rules.start), 0, 0, 0.0
    for position in range(1, plan.routes[day].count + 1):
        place = stops[position]
        ride = int(data.legs[rules.table].ride_from[stops[position - 1], place])
        opens, due = int(data.earliest_start[0, day, place]), -1
        for window in range(rules.window_count):
            due = max(due, int(data.latest_arrival[window, day, place]))
        if data.meal_breaks[day, place] != NO_MEAL:  # Its break stands for it.
            now, busy = now + ride, busy + ride
            continue
        if taken < rules.break_count and now >= rules.break_earliest[taken]:
            now, taken = now + int(rules.break_seconds[taken]), taken + 1
        busy += ride
        spare = max(due - max(now + ride, opens), 0)
        if data.is_booked[place] or due < opens:  # A ride is due before it is over.
            margin = opens - due if data.is_booked[place] else min(opens - due, RIDE_MARGIN_SECONDS)
            most = max(most, _booking_lateness(busy, max(due - now - ride, 0) + margin))
        else:
            most = max(most, LATENESS_WEIGHT * (OVERRUN * busy - spare))
        now = max(now + ride, opens)
        now, busy = now + int(data.visit_seconds[place]), busy + int(data.visit_seconds[place])
    if rules.end_is_due:
        most = max(most, _booking_lateness(plan.trace.busy_seconds, max(rules.end - end, 0)))
    return most


@inline
def _setting_out(ride: int) -> float:
    return SETTING_OUT_SHARE * min(ride, SETTING_OUT_SECONDS)


@kernel
def effort_of(
    data: Data, plan: Plan, day: int, travel_seconds: int, wait_seconds: int, end: int
) -> float:
    """Of the day that was timed last."""
    rules, route, objective = data.days[day], plan.routes[day], data.objective
    rides, travel = data.legs[rules.table].ride_from, travel_seconds + wait_seconds / 2
    for position in range(route.count + 1):
        travel += _setting_out(rides[route.stops[position], route.stops[position + 1]])
    busy = plan.trace.busy_seconds + rules.done_visit_seconds
    limit = rules.max_busy_seconds + rules.done_visit_seconds
    effort = TRAVEL_WEIGHT * travel + fatigue(busy, limit)
    effort += _repetition(data, plan, day) + _lateness(data, plan, day, end)
    if objective.is_crowded and rules.busy_is_soft:
        effort += STRAIN_WEIGHT * max(0.0, busy - EASY_SHARE * limit) ** 2 / limit
    if data.kept_weight:
        effort += CHANGE_SECONDS * _changes(data, plan, day)
    worth = route.totals.prize / objective.loss_per_effort
    if objective.has_suggestions or rules.done_visit_seconds or rules.has_ride or not worth:
        return effort
    # However far they are, the traveller's own places are a little better than a day with none.
    direct = int(rides[route.stops[0], route.stops[route.count + 1]])
    least = TRAVEL_WEIGHT * (direct + _setting_out(direct))
    least += fatigue(direct, rules.max_busy_seconds)
    gain = OUTING_SHARE * worth * worth / (worth + max(effort - least, 0))
    return min(effort, least + worth - gain)
