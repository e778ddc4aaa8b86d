"""Where every place could be inserted into a day, and at what cost.

This is a fast path. It may pass a place that a rule forbids, but misses none that fits, unless a
margin or a break has to give way for it. An insertion packs a preference above a cost in seconds
above a position, so the lowest number is the best. Places are scanned a block of lanes at a time,
and a set of blocks is the bits of one number. Where rides depend on the time, the lanes filter on
lower bounds, and the rides of the places that pass are then timed.
"""

from tripsmith.kernels.lanes import (
    LANES,
    Lanes,
    bits,
    higher,
    load,
    lower,
    lowest_bit,
    spread,
    store,
    where,
)
from tripsmith.kernels.marks import inline, kernel
from tripsmith.model.problem import NEVER
from tripsmith.rules.data import NO_MEAL, Data
from tripsmith.rules.day import check_day, trace_day
from tripsmith.rules.effort import fatigue_rate
from tripsmith.rules.memory import memory_at
from tripsmith.rules.plan import Insertions, Plan
from tripsmith.rules.rides import ride
from tripsmith.rules.slack import Gap, Slack, find_gaps
from tripsmith.rules.timing import LONG_RIDE_SECONDS

POSITION_BITS = 10
COST_MASK = 2**19 - 1
NOT_SHORT_OF_IT, OFF_ITS_DAY = 1 << 29, 1 << 30
"""Another day is to be preferred, whatever it costs."""
NO_INSERTION = 2**31 - 1
LATE_WEIGHT = 4
"""Sixteenths of the time past the day's end that are added to a cost."""
RIDE_WORK, RECALL_WORK = 30, 60


@inline
def position_in(insertion: int) -> int:
    return int(insertion & (2**POSITION_BITS - 1)) + 1


@inline
def cost_in(insertion: int) -> int:
    return int(insertion >> POSITION_BITS & COST_MASK)


@inline
def _cost(slack: Slack, gap: Gap, spare_seconds: int, arrival: Lanes, detour: Lanes) -> Lanes:
    """In sixteenths of a second."""
    delay = higher(arrival - gap.no_delay_by, 0)
    late = higher(delay - spare_seconds, 0)
    cost = delay * slack.delay_weight + higher(detour, 0) * (16 - slack.delay_weight)
    total: Lanes = cost + late * LATE_WEIGHT
    return total


@inline
def _packed(gap: Gap, sixteenths: Lanes) -> Lanes:
    return (lower(higher(sixteenths >> 4, 0), COST_MASK - 1) << POSITION_BITS) + gap.position


@inline
def _scan_plainly(
    data: Data, plan: Plan, slack: Slack, day: int, first: int, windows: int
) -> Lanes:
    legs = data.legs[data.days[day].table]
    spare_seconds = max(0, data.days[day].end - plan.routes[day].end)
    visit, best = load(data.visit_seconds, first), spread(NO_INSERTION)
    for window in range(windows):
        earliest = load(data.earliest_start[window, day], first)
        latest = load(data.latest_arrival[window, day], first)
        for index in range(slack.gap_count):
            gap = slack.gaps[index]
            ride_in = load(legs.ride_from[gap.before], first)
            ride_out = load(legs.ride_to[gap.after], first)
            reached = ride_in + gap.leave
            done = higher(reached, earliest) + visit
            arrival = higher(done, gap.pause_from) + gap.pause_seconds + ride_out
            fits = (reached <= latest) & (done <= gap.done_by) & (arrival <= gap.arrive_by)
            if bits(fits):
                detour = ride_in + visit + ride_out - gap.direct_seconds
                insertion = _packed(gap, _cost(slack, gap, spare_seconds, arrival, detour))
                best = where(fits, lower(best, insertion), best)
    return best


@inline
def _room(limit: int, used: int, is_soft: bool, excess: int, may_exceed: Lanes) -> Lanes:
    """How much more of a limit each place may take. A day's excess may pass between limits."""
    room = max(-2 * NEVER, min(limit - used + 2 * excess, 4 * NEVER))
    return where(may_exceed * int(is_soft) < 1, spread(room), 4 * NEVER)


@inline
def _arrival(
    data: Data,
    day: int,
    gap: Gap,
    first: int,
    windows: int,
    is_meal_gap: bool,
    is_long: bool,
    ride_in: Lanes,
    ride_out: Lanes,
) -> Lanes:
    """At the stop after the gap, by way of each place."""
    rules, reached, arrival = data.days[day], ride_in + gap.leave, spread(NO_INSERTION)
    visit, meals = load(data.visit_seconds, first), load(data.meal_breaks[day], first)
    for window in range(windows):
        earliest = load(data.earliest_start[window, day], first)
        latest = load(data.latest_arrival[window, day], first)
        start, fits = higher(reached, earliest), reached <= latest
        if not is_long:
            if not is_meal_gap:
                fits = fits & (meals >= NO_MEAL)
            else:
                start = higher(start, rules.break_earliest[gap.taken])
                until = rules.break_latest[gap.taken] + rules.break_seconds[gap.taken]
                fits = fits & (start <= lower(higher(earliest, latest), until))
                fits = fits & ((meals >> gap.taken & 1) > 0)
            fits = fits & (start + visit <= gap.done_by)
            each = higher(start + visit, gap.pause_from) + gap.pause_seconds + ride_out
        else:
            # Wherever the breaks go, the stop after is reached no sooner than this.
            longest = higher(ride_in, ride_out)
            longest = higher(longest, visit + (LONG_RIDE_SECONDS - rules.long_visit))
            fits = fits & (longest >= rules.may_be_long)
            rested = where(ride_out < rules.may_be_long, ride_out, 0) + gap.pause_from
            rested = higher(rested, reached + visit + ride_out + gap.pause_seconds)
            each = higher(start + visit + ride_out, where(meals < NO_MEAL, 0, rested))
        arrival = where(fits, lower(arrival, each), arrival)
    return arrival


@kernel
def _time_rides(
    data: Data, slack: Slack, day: int, gap: Gap, first: int, lanes: int, is_onward: bool
) -> None:
    """Turn `Slack.seconds` from departures into rides, to the places or onward from them."""
    while lanes:
        lane = lowest_bit(lanes)
        lanes &= lanes - 1
        here = first + lane if is_onward else int(gap.before)
        there = int(gap.after) if is_onward else first + lane
        seconds, slack.meters[lane], _ = ride(data, day, here, there, slack.seconds[lane])
        slack.seconds[lane] = seconds
        slack.work += RIDE_WORK


@inline
def _scan_fully(data: Data, plan: Plan, slack: Slack, day: int, first: int, windows: int) -> Lanes:
    """The same, with limits, meals, breaks inside, predecessors and rides that are timed."""
    rules, route, trace = data.days[day], plan.routes[day], plan.trace
    legs, spare_seconds = data.legs[rules.table], max(0, rules.end - route.end)
    visit = load(data.visit_seconds, first)
    eating = visit - load(data.busy_seconds, first)
    # A place that is alone in its day is no excess, and a day that is broken may be mended by one.
    is_free = slack.ignores_limits or route.broken > 0
    may_exceed = load(data.may_exceed, first) + int(is_free)
    busy_limit = NEVER if rules.busy_is_soft and not route.count else rules.max_busy_seconds
    busy_is_soft = rules.busy_is_soft or slack.ignores_limits
    walk_is_soft = rules.walk_is_soft or slack.ignores_limits
    excess, meters_left = route.totals.excess, rules.max_walk_meters - trace.walk_meters
    busy_room = _room(busy_limit, trace.busy_seconds, busy_is_soft, excess, may_exceed) + eating
    walk_room = _room(rules.max_walk_meters, trace.walk_meters, walk_is_soft, excess, may_exceed)
    seconds_left = max(0, busy_limit - trace.busy_seconds)
    tiring = fatigue_rate(trace.busy_seconds, rules.max_busy_seconds)
    balance_weight = int(16 * slack.balance_weight * tiring)
    meal_gaps = slack.meal_gap_count if rules.meal_blocks >> first // LANES & 1 else 0
    long_gaps = slack.long_gap_count if rules.long_blocks >> first // LANES & 1 else 0
    # Another stop moves the rides after it, and may bring them down to their bounds.
    delays, detours = trace.delay_seconds * rules.is_timed, trace.detour_meters * rules.is_timed
    first_position, best = load(slack.first_position, first), spread(NO_INSERTION)
    for index in range(slack.gap_count + meal_gaps + long_gaps):
        variant = index - slack.gap_count
        if variant < 0:
            gap = slack.gaps[index]
        else:
            is_long = variant >= meal_gaps
            gap = slack.long_gaps[variant - meal_gaps] if is_long else slack.meal_gaps[variant]
        ride_in = load(legs.ride_from[gap.before], first)
        ride_out = load(legs.ride_to[gap.after], first)
        detour = ride_in + visit + ride_out - gap.direct_seconds
        meters = load(legs.walk_from[gap.before], first) + load(legs.walk_to[gap.after], first)
        meters = meters - legs.walk_from[gap.before, gap.after]
        allowed = (detour <= busy_room + delays) & (meters <= walk_room + detours)
        allowed = allowed & (first_position <= gap.position)
        slack.work += 4
        if not bits(allowed):
            continue
        is_meal_gap, is_long = 0 <= variant < meal_gaps, variant >= meal_gaps
        arrival = _arrival(data, day, gap, first, windows, is_meal_gap, is_long, ride_in, ride_out)
        slack.work += 4 + 4 * windows
        if rules.is_timed and not is_long:
            is_new = (load(plan.day_of, first) < day) | (load(plan.day_of, first) > day)
            detour = ride_in + visit + ride_out - gap.timed_seconds
            least = _cost(slack, gap, spare_seconds, lower(arrival, NEVER), detour)
            least = _packed(gap, least + higher(detour, 0) * balance_weight)
            allowed = allowed & is_new & (arrival <= gap.arrive_by) & (least < best)
            if not bits(allowed):
                continue
            store(slack.seconds, 0, spread(gap.leave))
            _time_rides(data, slack, day, gap, first, bits(allowed), False)
            ride_in, meters = load(slack.seconds, 0), load(slack.meters, 0)
            leave = _arrival(data, day, gap, first, windows, is_meal_gap, False, ride_in, spread(0))
            allowed = allowed & (leave <= spread(gap.arrive_by) - ride_out)
            store(slack.seconds, 0, leave)
            _time_rides(data, slack, day, gap, first, bits(allowed), True)
            ride_out = where(allowed, load(slack.seconds, 0), 0)
            arrival, detour = leave + ride_out, ride_in + visit + ride_out - gap.timed_seconds
            meters = meters + load(slack.meters, 0) - gap.timed_meters
            if slack.is_hasty:
                allowed = allowed & (detour <= busy_room + (delays >> 1)) & (meters <= walk_room)
        cost = _cost(slack, gap, spare_seconds, lower(arrival, NEVER), detour)
        over = higher(detour - eating - seconds_left, 0) + higher(meters - max(meters_left, 0), 0)
        cost = cost + higher(detour, 0) * balance_weight
        insertion = _packed(gap, cost + (lower(over, 2**16) << 7))
        best = where(allowed & (arrival <= gap.arrive_by), lower(best, insertion), best)
    groups, kept_day = load(data.groups, first), load(data.kept_day, first)
    is_wanted_elsewhere = ((groups & data.day_minimum_groups) > 0) & (
        (groups & route.short_groups) < 1
    )
    is_off = (kept_day >= 0) & ((kept_day < day) | (kept_day > day))
    best = best | where(is_wanted_elsewhere, spread(NOT_SHORT_OF_IT), 0)
    best = best | where(is_off, spread(OFF_ITS_DAY), 0)
    return where((groups & trace.full_groups) < 1, best, NO_INSERTION)


@inline
def _keep(plan: Plan, found: Insertions, block: int, best: Lanes) -> None:
    store(found.table, block * LANES, best)
    is_wanted = (best < NO_INSERTION) & (load(plan.day_of, block * LANES) < 0)
    found.wanted |= int(bits(is_wanted) > 0) << block


@kernel
def _scan_blocks_fully(
    data: Data, plan: Plan, slack: Slack, day: int, blocks: int, found: Insertions
) -> None:
    while blocks:
        block = lowest_bit(blocks)
        blocks &= blocks - 1
        first, windows = block * LANES, int(data.days[day].block_windows[block])
        slack.work += 24
        _keep(plan, found, block, _scan_fully(data, plan, slack, day, first, windows))


@kernel
def _scan_afresh(
    data: Data, plan: Plan, slack: Slack, day: int, deadline: int, blocks: int, found: Insertions
) -> None:
    if plan.trace.is_recalled:
        trace_day(data, plan, day)
    find_gaps(data, plan, slack, day, deadline)
    if not data.is_plain or data.days[day].is_timed:
        _scan_blocks_fully(data, plan, slack, day, blocks, found)
        return
    while blocks:
        block = lowest_bit(blocks)
        blocks &= blocks - 1
        first, windows = block * LANES, int(data.days[day].block_windows[block])
        slack.work += windows * (8 * slack.gap_count + 8)
        _keep(plan, found, block, _scan_plainly(data, plan, slack, day, first, windows))


@kernel
def scan(
    data: Data, plan: Plan, slack: Slack, day: int, deadline: int, blocks: int, found: Insertions
) -> None:
    """Update `found` in `blocks`, for the day that was checked last to be over by `deadline`."""
    found.wanted = 0
    if not plan.memory.address:
        _scan_afresh(data, plan, slack, day, deadline, blocks, found)
        return
    memory = memory_at(plan.memory)
    known, start = memory.days[plan.trace.slot], plan.trace.slot * memory.stride
    if known.deadline != deadline:
        known.deadline, known.blocks = deadline, 0
    unknown = blocks & ~known.blocks
    if unknown:
        _scan_afresh(data, plan, slack, day, deadline, unknown, found)
    known.blocks |= blocks
    slack.work += RECALL_WORK
    while blocks:
        block = lowest_bit(blocks)
        blocks &= blocks - 1
        if unknown >> block & 1:
            store(memory.insertions, start + block * LANES, load(found.table, block * LANES))
        else:
            _keep(plan, found, block, load(memory.insertions, start + block * LANES))


@kernel
def refresh(data: Data, plan: Plan, slack: Slack, day: int, blocks: int) -> None:
    """Check the day and update its own insertions."""
    check_day(data, plan, day)
    scan(data, plan, slack, day, data.days[day].deadline, blocks, plan.routes[day].insertions)
