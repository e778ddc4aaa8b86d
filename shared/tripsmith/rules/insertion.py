"""Where every place could be inserted into a day, and at what cost.

The scan is a fast path. It may pass a place that a rule forbids, but never misses one that fits;
`try_insert` has the last word. An insertion packs a cost in seconds above a position, so the lowest
number is the cheapest. Places are scanned a block of lanes at a time, and a set of blocks is the
bits of one number.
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
from tripsmith.rules.data import Data
from tripsmith.rules.day import TIMING, check_day
from tripsmith.rules.plan import Insertions, Plan, insert, position_of, remove
from tripsmith.rules.slack import Slack, find_gaps
from tripsmith.rules.trip import check_plan

POSITION_BITS = 10
HIGHEST_COST = 2**20
NO_INSERTION = 2**31 - 1
LATE_WEIGHT = 4
"""Sixteenths of the time past the day's end that are added to a cost."""
ACCEPTED, REFUSED_BY_DAY, REFUSED_BY_TRIP = 0, 1, 2


@inline
def position_in(insertion: int) -> int:
    return int(insertion & (2**POSITION_BITS - 1)) + 1


@inline
def cost_in(insertion: int) -> int:
    return int(insertion >> POSITION_BITS)


@inline
def scan_block(data: Data, plan: Plan, slack: Slack, day: int, first: int, windows: int) -> Lanes:
    delay_weight, detour_weight = slack.delay_weight, 16 - slack.delay_weight
    spare_seconds = max(0, data.days[day].end - plan.routes[day].end)
    visit, best = load(data.visit_seconds, first), spread(NO_INSERTION)
    for window in range(windows):
        earliest = load(data.earliest_start[window, day], first)
        latest = load(data.latest_start[window, day], first)
        for index in range(slack.gap_count):
            gap = slack.gaps[index]
            ride_in = load(data.ride_from[gap.before], first)
            ride_out = load(data.ride_to[gap.after], first)
            start = higher(ride_in + gap.leave, earliest)
            done = start + visit
            arrival = higher(done, gap.pause_from) + gap.pause_seconds + ride_out
            fits = (start <= latest) & (done <= gap.done_by) & (arrival <= gap.arrive_by)
            delay = higher(arrival - gap.no_delay_by, 0)
            detour = higher(ride_in + visit + ride_out - gap.direct_seconds, 0)
            late = higher(delay - spare_seconds, 0)
            cost = (delay * delay_weight + detour * detour_weight + late * LATE_WEIGHT) >> 4
            insertion = (lower(higher(cost, 0), HIGHEST_COST) << POSITION_BITS) + gap.position
            best = where(fits, lower(best, insertion), best)
    return best


@kernel
def scan(
    data: Data, plan: Plan, slack: Slack, day: int, deadline: int, blocks: int, found: Insertions
) -> None:
    """Update `found` in `blocks`, for the day that was checked last to be over by `deadline`."""
    find_gaps(data, plan, slack, day, deadline)
    found.wanted = 0
    while blocks:
        block = lowest_bit(blocks)
        blocks &= blocks - 1
        first, windows = block * LANES, int(data.days[day].block_windows[block])
        slack.work += windows * (8 * slack.gap_count + 8)
        best = scan_block(data, plan, slack, day, first, windows)
        store(found.table, first, best)
        is_wanted = (best < NO_INSERTION) & (load(plan.day_of, first) < 0)
        found.wanted |= int(bits(is_wanted) > 0) << block


@kernel
def refresh(data: Data, plan: Plan, slack: Slack, day: int, blocks: int) -> None:
    """Check the day and update its own insertions."""
    check_day(data, plan, day)
    scan(data, plan, slack, day, data.days[day].deadline, blocks, plan.routes[day].insertions)


@kernel
def fit_in(data: Data, plan: Plan, day: int, place: int, hint: int, deadline: int) -> bool:
    """Insert `place` at the position `hint`, or else at the first that keeps the day's rules."""
    route = plan.routes[day]
    for attempt in range(route.count + 2):
        position = attempt or hint
        insert(plan, day, position, place)
        if check_day(data, plan, day) and route.end <= deadline:
            return True
        remove(plan, day, position)
        if route.broken & ~TIMING:
            break
    check_day(data, plan, day)
    return False


@inline
def try_insert(data: Data, plan: Plan, day: int, place: int, hint: int, deadline: int) -> int:
    """`fit_in`, under the rules that span days too. Only the day's refusal may be cached."""
    if not fit_in(data, plan, day, place, hint, deadline):
        return REFUSED_BY_DAY
    if data.has_trip_rules and not check_plan(data, plan):
        remove(plan, day, position_of(plan, place))
        check_day(data, plan, day)
        check_plan(data, plan)
        return REFUSED_BY_TRIP
    return ACCEPTED
