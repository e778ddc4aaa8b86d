"""What a day takes from its stops' worth under a pace, in seconds."""

from itertools import groupby, pairwise
from statistics import fmean


def of_day(rules, timing):
    route, limit, day = timing.route, timing.busy_limit, timing.day
    travel = sum(leg.seconds + min(leg.seconds, 600) / 3 for leg in timing.legs)
    effort = 1.5 * (travel + timing.hunger + _idleness(timing) / 2)
    effort += _fatigue(timing.busy, limit)
    effort += _repetition(rules, route) + 900 * _changes(rules, day.index, route)
    effort += _lateness(rules, timing)
    if day.busy.is_soft and _is_crowded(rules):
        effort += 15 * max(0, timing.busy - 0.85 * limit) ** 2 / limit
    worth = 60 * rules.worth_of([route])
    direct = 0 if day.open_end else rules.leg(day.origin, day.destination)
    if worth and not rules.has_suggestions and direct is not None:
        least = 1.5 * (direct + min(direct, 600) / 3) + _fatigue(direct, limit)
        return min(effort, least + worth - worth**2 / (worth + max(effort - least, 0)) / 10)
    return effort


def _idleness(timing):
    idle = timing.waiting + max(min(timing.put_off, 3 * 3600) - 3600, 0) // 2
    return min(idle, 3600) if timing.day.ends_at_hotel and timing.end > 18 * 3600 else idle


def _fatigue(busy, limit):
    return 1.25 * max(0, busy - limit / 2) ** 2 / limit


def _is_crowded(rules):
    lengths = (rules.visit_seconds(place) for place in rules.places if not rules.meals(place))
    return sum(each + 600 for each in lengths if each) > sum(day.busy.value for day in rules.days)


def _lateness(rules, timing):
    """With all that comes before a stop a tenth longer, and each break as soon as it is due."""
    day, late = timing.day, [0]
    now, busy, breaks = day.start, 0, list(day.breaks)
    for place, leg in zip(timing.route, timing.legs, strict=False):
        if rules.points[place].get("meal"):
            now, busy = now + leg.seconds, busy + leg.seconds
            continue
        windows = [each for each in rules.hours.windows(place, day.index) if each[1] >= day.start]
        if breaks and now >= breaks[0].first:
            now += breaks.pop(0).length
        early = windows[0][0] - now - leg.seconds
        now, busy = max(now + leg.seconds, windows[0][0]), busy + leg.seconds
        if "at" in rules.points[place]:
            late.append(6 * (busy / 10 + 300 - max(early, day.margin.value)))
        else:
            late.append((busy / 10 - max(windows[-1][1] - now, 0)) / 2)
        now, busy = now + rules.visit_seconds(place), busy + rules.visit_seconds(place)
    if day.end_is_due:
        late.append(6 * (timing.busy / 10 + 300 - max(day.end - timing.end, 0)))
    return max(late)


def _kind(rules, place):
    point = rules.points[place]
    is_tiring = point.get("tags") and not point.get("meal") and rules.interest(place) <= 1
    return point["tags"][0] if is_tiring else None


def _repetition(rules, route):
    loss = 0
    for kind in {_kind(rules, place) for place in route} - {None}:
        lengths = [
            (rules.visit_seconds(place) + 600) / (1 if rules.is_suggested(place) else 3)
            for place in route
            if _kind(rules, place) == kind
        ]
        loss += sum(0.3 * (nth - 2) for nth in range(3, len(lengths) + 1)) * fmean(lengths)
    for kind, stops in groupby(route, lambda place: _kind(rules, place)):
        run = list(stops) if kind else []
        for nth in range(3, len(run) + 1):
            loss += (300 if nth == 3 else 3600) * any(map(rules.is_suggested, run[:nth]))
    return loss


def _changes(rules, day, route):
    kept = [place for place in route if rules.kept_day.get(place) == day]
    if not kept:
        return 0
    before = list(rules.request["initial_routes"][day])
    were_at, order = list(map(before.index, kept)), rules.days[day].order
    count = len(route) - len(kept) + sum(a > b for a, b in pairwise(were_at))
    for number, place in enumerate(kept):
        passed = kept[:number] if place in order else [p for p in kept[:number] if p in order][-1:]
        count += 32 * any(before.index(each) > were_at[number] for each in passed)
    return count
