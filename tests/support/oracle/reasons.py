"""Whether the reason and the remedies given for a place left out are true of the plan."""

import math
from itertools import zip_longest

from tests.support.rules import Rules

MOST_REORDERED = 7
"""A longer day has too many orders to try, so that some order fits is taken on trust."""


def is_true(rules, routes, place, reason):
    days = range(len(rules.days))
    match reason:
        case "closed":
            return not any(_is_ever_open(rules, place, day) for day in days)
        case "unreachable":
            return not any(
                rules.points[place].get("day", day.index + 1) == day.index + 1
                and _has_way(rules, day.origin, place)
                and (day.open_end or _has_way(rules, place, day.destination))
                for day in rules.days
            )
        case "too_long":
            return not rules.fits_alone(place)
        case "ruled_out":
            return not rules.fits_alone(place) and _has_own_rule(rules, place)
        case "too_far":
            is_limited = any(day.walk.value < math.inf for day in rules.days)
            return is_limited and not rules.can_add(place, routes)
        case "not_of_interest":
            return rules.interest(place) == 0
        case "over_budget":
            return rules.spent([*routes, [place]]) > rules.budget
        case "group_full":
            counts = rules.group_counts(routes)
            is_full = any(place in group.places and n >= group.most for group, n in counts)
            return is_full and not rules.can_add(place, routes)
        case "needs_earlier":
            return "after" in rules.points[place] and not rules.can_add(place, routes)
        case "no_room":
            return not rules.can_add(place, routes)
        case "not_worth_it":
            if rules.pace:
                return rules.can_add(place, routes)
            is_long = max(map(len, routes)) > MOST_REORDERED
            return rules.coverage != "most" and (
                is_long or fits_in_some_order(rules, routes, place)
            )
    return reason == "not_chosen" and rules.can_add(place, routes, late=True)


def fits_in_some_order(rules, routes, place):
    late = rules.coverage == "selective"
    if rules.can_add(place, routes, late=late):
        return True
    # The days take turns, so that one with very many orders and no room holds up no other.
    days = [
        _orders(
            rules,
            day,
            (),
            {*route, place},
            math.inf if late and rules.days[day].may_be_late else rules.days[day].end,
        )
        for day, route in enumerate(routes)
        if len(route) < rules.days[day].cap
    ]
    return any(
        rules.can_replace(routes, day, order, late=late)
        for turn in zip_longest(*days)
        for day, order in filter(None, turn)
    )


def _orders(rules, day, begun, rest, until, now=0):
    """Those that reach each stop before its last window has gone, with no time for breaks."""
    now = max(now, rules.days[day].start)
    if now + sum(map(rules.visit_seconds, rest)) > until:
        return
    if not rest:
        yield day, begun
    nexts = []
    for stop in rest:
        leg = rules.leg(begun[-1] if begun else rules.days[day].origin, stop)
        arrive = math.inf if leg is None else now + leg
        windows = [(a, b) for a, b, _ in rules.hours.windows(stop, day) if now <= b]
        if not windows:
            return
        nexts += [(max(arrive, a), stop) for a, b in windows if arrive <= b][:1]
    for start, stop in sorted(nexts):
        done = start + rules.visit_seconds(stop)
        yield from _orders(rules, day, (*begun, stop), rest - {stop}, until, done)


def is_remedy(rules, routes, place, remedy):
    """Whether the place fits that day once the remedy is applied, the other stops in order."""
    day = remedy["day"] - 1
    if "add_minutes" not in remedy:
        dropped = remedy.get("drop", [])
        rest = tuple(stop for stop in routes[day] if stop not in dropped)
        if len(rest) + len(dropped) != len(routes[day]) or rules.must & {*dropped}:
            return False
    else:
        rest = routes[day]
        lengthened = Rules(with_longer_day(rules.request, remedy), rules.catalog)
        added = lengthened.days[day].end - rules.days[day].end
        if added > remedy["add_minutes"] * 60 or (added > 0) != ("end_time" in remedy):
            return False
        rules = lengthened.lodged(rules.nights) if rules.nights else lengthened
    return any(
        rules.can_replace(routes, day, (*rest[:at], place, *rest[at:]))
        for at in range(len(rest) + 1)
    )


def with_longer_day(request, remedy):
    days = [{}] * request["days"] if isinstance(request["days"], int) else list(request["days"])
    fields = {key: remedy[key] for key in ("end_time", "max_busy_minutes") if key in remedy}
    days[remedy["day"] - 1] = days[remedy["day"] - 1] | fields
    return request | {"days": days}


def _has_own_rule(rules, place):
    fields = {"meal", "when", "entry_times", "last_entry_minutes", "on_days", "tags", "at"}
    is_barred = any(rules.hours.is_barred(place, day.index) for day in rules.days)
    return is_barred or bool(fields & rules.points[place].keys())


def _is_ever_open(rules, place, day):
    limits, at = rules.days[day], rules.hours.booked_time(place, day)
    start, end = (limits.start, limits.end) if at is None else (at, at + 1)
    return rules.hours.is_allowed(place, day) and any(
        opens < end and closes > start for opens, closes in rules.spans(place, day)
    )


def _has_way(rules, start, goal):
    seen, queue = set(), [start]
    for here in queue:
        if rules.leg(here, goal) is not None:
            return True
        onward = {p for p in rules.places if p not in seen and rules.leg(here, p) is not None}
        seen |= onward
        queue += onward
    return False
