"""Whether a day keeps the rules. No move is accepted without `check_day`."""

from tripsmith.kernels.marks import inline, kernel
from tripsmith.kernels.structs import assign, zero
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import NO_MEAL, Data, DayRules
from tripsmith.rules.departure import leave_late, take_rides
from tripsmith.rules.effort import effort_of, idleness
from tripsmith.rules.groups import count_in_groups, judge_groups
from tripsmith.rules.meals import hunger_of
from tripsmith.rules.memory import SLOTS, key_of, memory_at
from tripsmith.rules.order import is_in_order
from tripsmith.rules.plan import Plan, Totals, Trace, insert, remove
from tripsmith.rules.timing import advance, finish, set_out

# The bits of `Route.broken`.
TIMING = 1
TOO_MANY_PLACES = 2
GROUP_OVER = 4
TOO_BUSY = 8
TOO_FAR = 16
OUT_OF_ORDER = 32
SHORT_MARGIN = 64
"""Only ever `Trace.exceeded`: a hard margin is part of the timing."""
GIVING_WAY_SECONDS = 3600
"""The excess of a day whose breaks give way."""
CURABLE_BY_ORDER = TIMING | TOO_BUSY | TOO_FAR | OUT_OF_ORDER


@inline
def add_visit(data: Data, totals: Totals, place: int) -> None:
    """Count all that depends on neither the order of the visits nor their day."""
    totals.count += 1
    totals.required += int(data.is_required[place])
    totals.visitable += int(data.is_visitable[place])
    totals.prize += data.objective.prize[place]
    totals.cost += data.cost[place]
    totals.rating_gain += data.objective.rating_gain[place]
    if not data.is_plain:
        totals.favoured += data.objective.prize[place] * data.objective.is_favoured[place]
        count_in_groups(data, totals, place)


@inline
def is_full(rules: DayRules, count: int) -> bool:
    return count >= rules.max_places


@inline
def broken_caps(data: Data, day: int, totals: Totals) -> int:
    """The rules that a day with these visits breaks in any order."""
    broken = TOO_MANY_PLACES * int(is_full(data.days[day], totals.count - 1))
    return broken | GROUP_OVER * int(judge_groups(data, totals, data.day_groups)[0] > 0)


@inline
def judge_load(rules: DayRules, count: int, busy_seconds: int, meters: int) -> tuple[int, int, int]:
    """The limits that a day is over, those of them that are hard, and its excess in seconds.

    One place that has the day to itself is no excess of busy time. A meter is 0.75 s on foot.
    """
    busy_over = max(0, busy_seconds - rules.max_busy_seconds)
    meters_over = max(0, meters - rules.max_walk_meters)
    over = TOO_BUSY * int(busy_over > 0) | TOO_FAR * int(meters_over > 0)
    soft = TOO_BUSY * int(rules.busy_is_soft) | TOO_FAR * int(rules.walk_is_soft)
    is_shared = count != 1 or rules.done_visit_seconds > 0
    return over, over & ~soft, busy_over * int(is_shared) + 3 * meters_over // 4


@inline
def is_demanded(data: Data, plan: Plan, day: int, place: int) -> bool:
    """Whether the pace gives way for a visit to `place`, which the plan lacks."""
    short_groups = plan.short_groups | plan.routes[day].short_groups
    return bool(data.is_required[place] or data.groups[place] & short_groups)


@kernel
def _end_with_cut(data: Data, plan: Plan, day: int, margin_cut: int) -> int:
    route, plan.trace.margin_cut = plan.routes[day], margin_cut
    for position in range(1, route.count + 1):
        advance(data, plan, day, position, route.stops[position])
    end, plan.trace.breaks_taken = finish(data, plan, day, route.count, route.stops[route.count])
    return end


@inline
def _cut_margin(data: Data, plan: Plan, day: int) -> int:
    """Cut the margin by the fewest whole minutes that make the day possible. Returns its end."""
    too_few, enough = 0, data.days[day].most_margin_cut // 60
    if _end_with_cut(data, plan, day, 60 * enough) == NEVER:
        return NEVER
    while enough - too_few > 1:
        middle = (too_few + enough) // 2
        is_enough = _end_with_cut(data, plan, day, 60 * middle) < NEVER
        too_few, enough = (too_few, middle) if is_enough else (middle, enough)
    return _end_with_cut(data, plan, day, 60 * enough)


@inline
def _give_way(data: Data, plan: Plan, day: int, has_bookings: bool) -> int:
    """For a day that cannot be timed: first its margin, then its breaks. Returns its end."""
    rules, end = data.days[day], NEVER
    for attempt in range(1 + int(rules.breaks_may_give_way)):
        if attempt:
            plan.trace.gives_way = True
            set_out(data, plan, day)
            end = _end_with_cut(data, plan, day, 0)
        if end == NEVER and has_bookings and rules.most_margin_cut:
            end = _cut_margin(data, plan, day)
        if end < NEVER:
            break
    return end


@inline
def given_way(trace: Trace) -> int:
    """The part of a day's excess that comes from its timing."""
    return trace.margin_cut + GIVING_WAY_SECONDS * int(trace.gives_way)


@kernel
def _check_further(data: Data, plan: Plan, day: int, end: int) -> int:
    """The rules that a plain trip lacks. Returns the day's end, which a cut margin may change."""
    rules, route, trace = data.days[day], plan.routes[day], plan.trace
    totals, walks = route.totals, data.legs[rules.table].walk_from
    meters = int(walks[route.stops[route.count], route.stops[route.count + 1]])
    visit_seconds = bookings = meals = 0
    for position in range(1, route.count + 1):
        place = route.stops[position]
        meters += int(walks[route.stops[position - 1], place])
        visit_seconds += int(data.busy_seconds[place])
        bookings += int(data.is_booked[place])
        meals += int(data.meal_breaks[day, place] != NO_MEAL)
        kept = int(data.kept_weights[place]) - int(0 <= data.kept_day[place] != day)
        if data.objective.is_suggested[place]:
            totals.kept_suggestions += kept
        else:
            totals.kept += kept
    if end == NEVER:
        end = _give_way(data, plan, day, bookings > 0)
    if rules.is_timed and end < NEVER:
        meters = take_rides(data, plan, day, end, visit_seconds, meters)
    _, trace.full_groups, route.short_groups, totals.lacking = judge_groups(
        data, totals, data.day_groups
    )
    over, broken, excess = judge_load(rules, route.count, trace.busy_seconds, meters)
    trace.walk_meters, trace.exceeded = meters, over | SHORT_MARGIN * int(trace.margin_cut > 0)
    route.broken |= broken
    if data.follower_count and not is_in_order(data, plan, day):
        route.broken |= OUT_OF_ORDER
    if end < NEVER and not route.broken:
        totals.walk_meters, totals.excess = meters, excess + given_way(trace)
        if data.objective.loss_per_effort:
            waiting = end - rules.start - trace.busy_seconds
            for taken in range(trace.breaks_taken):
                waiting -= int(rules.break_seconds[taken])
            if waiting or meals:
                waiting = idleness(data, plan, day, leave_late(data, plan, day, end), end)
            trace.hunger_seconds = hunger_of(data, plan, day, end)
            travel_seconds = trace.busy_seconds - visit_seconds + trace.hunger_seconds
            totals.effort_seconds = effort_of(data, plan, day, travel_seconds, waiting, end)
    return end


@kernel
def trace_day(data: Data, plan: Plan, day: int) -> bool:
    rules, route, trace = data.days[day], plan.routes[day], plan.trace
    totals, rides = route.totals, data.legs[rules.table].ride_from
    zero(totals)
    trace.gives_way = trace.is_recalled = False
    set_out(data, plan, day)
    last, busy_seconds, trace.margin_cut = int(route.stops[0]), 0, 0
    for position in range(1, route.count + 1):
        place = route.stops[position]
        advance(data, plan, day, position, place)
        add_visit(data, totals, place)
        busy_seconds += int(rides[last, place]) + int(data.busy_seconds[place])
        last = int(place)
    trace.busy_seconds = busy_seconds + int(rides[last, route.stops[route.count + 1]])
    end, trace.breaks_taken = finish(data, plan, day, route.count, last)
    route.broken = broken_caps(data, day, totals)
    if not data.is_plain:
        end = _check_further(data, plan, day, end)
    route.broken |= TIMING * int(end == NEVER)
    route.end = NEVER if route.broken else end
    if not route.broken:
        totals.seconds, totals.late_seconds = end - rules.start, max(0, end - rules.end)
        totals.busy_seconds = trace.busy_seconds
        totals.effort_seconds += rules.idle_effort * (route.count == 0)
    return not route.broken


@kernel
def check_day(data: Data, plan: Plan, day: int) -> bool:
    """Update the day's end and totals, and say if it keeps the rules."""
    if not plan.memory.address:
        return trace_day(data, plan, day)
    memory, route, key = memory_at(plan.memory), plan.routes[day], key_of(plan, day)
    plan.trace.slot = (key >> 24) % SLOTS
    known = memory.days[plan.trace.slot]
    if known.key == key:
        route.broken, route.end, route.short_groups = known.broken, known.end, known.short_groups
        assign(route.totals, known.totals)
        plan.trace.is_recalled = True
    else:
        trace_day(data, plan, day)
        known.broken, known.end, known.short_groups = route.broken, route.end, route.short_groups
        assign(known.totals, route.totals)
        known.key, known.blocks = key, 0
    return not route.broken


@kernel
def repair_day(data: Data, plan: Plan, day: int) -> None:
    """Drop the stops that cannot be made, then the last ones, until the day keeps the rules.

    Then drop those for which the pace gives way without need.
    """
    route, position = plan.routes[day], 1
    plan.trace.margin_cut, plan.trace.gives_way = data.days[day].most_margin_cut, True
    set_out(data, plan, day)
    for _ in range(route.count):
        if advance(data, plan, day, position, route.stops[position]) < NEVER:
            position += 1
        else:
            remove(plan, day, position)
    for count in range(route.count, -1, -1):
        if check_day(data, plan, day) or count == 0:
            break
        position = count
        while not data.is_plain and position > 1 and data.is_required[route.stops[position]]:
            position -= 1
        remove(plan, day, position)
    for position in range(route.count, 0, -1):
        excess, place = route.totals.excess, route.stops[position]
        if excess and not data.may_exceed[place]:
            remove(plan, day, position)
            if not check_day(data, plan, day) or route.totals.excess >= excess:
                insert(plan, day, position, place)
                check_day(data, plan, day)
