"""Audits a result against its request, with nothing of the planner's. See `rules`."""

import math
from itertools import permutations

from tests.support.rules import WEEKDAYS, Rules, seconds


def routes_of(result):
    return [
        tuple(stop["id"] for stop in day["stops"] if stop["kind"] == "place")
        for day in result["days"]
    ]


def check(request, result, catalog=None):
    """Raise AssertionError unless the plan is valid, truly described and as complete as asked."""
    faults = audit(request, result, catalog)
    if faults:
        raise AssertionError("\n".join([*faults, f"routes: {routes_of(result)}"]))


def audit(request, result, catalog=None):
    """Everything wrong with `result`. `catalog` is the Catalog that the request names."""
    rules, routes = Rules(request, catalog), routes_of(result)
    if len(routes) != len(rules.days) or not set().union(*routes) <= set(rules.places):
        return ["the days or the places are not the request's"]
    faults = [
        f"day {day + 1}: {fault}"
        for day, told in enumerate(result["days"])
        for fault in _timetable_faults(rules, day, told)
    ]
    if not rules.is_valid(routes):
        return [*faults, "the routes break a rule"]
    is_finished = result["solver"] and result["solver"]["stopped_by"] not in (None, "cancelled")
    if is_finished and rules.coverage != "selective":
        faults += rules.shortcomings(routes)
    return [*faults, *_figure_faults(rules, routes, result), *_reason_faults(rules, routes, result)]


def _differences(what, told, wanted):
    for key, value in wanted.items():
        is_close = (
            isinstance(value, float)
            and told[key] is not None
            and math.isclose(told[key], value, rel_tol=1e-9, abs_tol=1e-9)
        )
        if told[key] != value and not is_close:
            yield f"{what}: {key} is {told[key]}, not {value}"


def _timetable_faults(rules, day, told):
    """Follow the timetable as a traveller would."""
    limits = rules.days[day]
    now, here, breaks = limits.start, limits.origin, list(limits.breaks)
    for stop in told["stops"]:
        times = stop | {key: seconds(stop[key]) for key in ("arrive", "start", "end")}
        if stop["kind"] == "break":
            if not breaks or now > breaks[0].last:
                yield f"{stop['name']} is not due, or is too late"
                return
            pause, leg = breaks.pop(0), 0
            start, length, wanted = max(now, pause.first), pause.length, {"name": pause.name}
        else:
            leg, here = rules.leg(here, stop["id"]), stop["id"]
            start = None if leg is None else rules.visit_start(here, day, now + leg)
            if start is None:
                yield f"{here} cannot be reached, or cannot be visited when it is"
                return
            length, wanted = rules.visit_seconds(here), {}
        wanted |= {
            "travel_seconds": leg,
            "arrive": now + leg,
            "start": start,
            "end": start + length,
        }
        yield from _differences(stop["name"], times, wanted)
        now = start + length
    ride = rules.leg(here, limits.destination)
    if ride is None:
        yield "there is no way to the day's end"
        return
    if any(now + ride > pause.last for pause in breaks):
        yield f"{breaks[0].name} is due and not taken"
    yield from _heading_faults(rules, day, told, ride, now + ride)


def _heading_faults(rules, day, told, ride, end):
    limits, on = rules.days[day], rules.date_of(day)
    [route] = routes_of({"days": [told]})
    if end != rules.end_of(day, route):
        yield f"it ends at {end}, but the earliest valid end is {rules.end_of(day, route)}"
    visits = [stop for stop in told["stops"] if stop["kind"] == "place"]
    departures = [seconds(stop["start"]) - stop["travel_seconds"] for stop in visits]
    shown = told | {key: seconds(told[key]) for key in ("start", "latest_start", "end")}
    wanted = {
        "day": day + 1,
        "date": on and on.isoformat(),
        "weekday": WEEKDAYS[on.weekday()] if on else rules.request.get("weekday"),
        "from": limits.origin,
        "to": limits.destination,
        "start": limits.start,
        "latest_start": min([*departures, end - ride]),
        "end": end,
        "return_seconds": ride,
    }
    ends = {side: told[side]["id"] for side in ("from", "to")}
    yield from _differences("heading", shown | ends, wanted)


def _figure_faults(rules, routes, result):
    yield from _differences("plan", result, {"fitness": float(rules.fitness(routes))})
    utilities = rules.utilities(dict(enumerate(routes)))
    wanted = {name: float(value) for name, value in utilities.items()}
    yield from _differences("utilities", result["utilities"], wanted)
    for day, route in enumerate(routes):
        fitness = float(rules.weighted_mean({day: route}, 4))
        yield from _differences(f"day {day + 1}", result["days"][day], {"fitness": fitness})
    points = [rules.points[place] for route in routes for place in route]
    rated = [point["rating"] for point in points if "rating" in point]
    stops = [stop for day in result["days"] for stop in day["stops"]]
    ends = [(rules.days[day], rules.end_of(day, route)) for day, route in enumerate(routes)]
    last_rides = sum(day["return_seconds"] for day in result["days"])
    summary = {
        "requested": len(rules.places),
        "visited": len(points),
        "days_used": sum(map(bool, routes)),
        "cost": rules.spent(routes),
        "average_rating": sum(rated) / len(rated) if rated else None,
        "duration_seconds": sum(end - day.start for day, end in ends),
        "travel_seconds": sum(stop["travel_seconds"] for stop in stops) + last_rides,
        "wait_seconds": sum(seconds(stop["start"]) - seconds(stop["arrive"]) for stop in stops),
        "late_seconds": sum(max(0, end - day.end) for day, end in ends),
    }
    yield from _differences("summary", result["summary"], summary)
    most = result["summary"]["most_that_fit"]
    if result["solver"] and not len(points) <= most <= len(rules.places):
        yield f"most_that_fit cannot be {most}"


def _reason_faults(rules, routes, result):
    left_out = set(rules.places).difference(*routes)
    if sorted(entry["id"] for entry in result["skipped"]) != sorted(left_out):
        yield "the skipped places are not those left out"
        return
    for entry in result["skipped"]:
        if not is_true(rules, routes, entry["id"], entry["reason"]):
            yield f"{entry['id']} is not {entry['reason']}"


def is_true(rules, routes, place, reason):
    match reason:
        case "closed":
            return not any(_is_ever_open(rules, place, day) for day in range(len(rules.days)))
        case "unreachable":
            return not any(
                rules.points[place].get("day", number) == number
                and _has_way(rules, day.origin, place)
                and _has_way(rules, place, day.destination)
                for number, day in enumerate(rules.days, start=1)
            )
        case "too_long":
            return not rules.fits_alone(place)
        case "over_budget":
            return rules.spent([*routes, [place]]) > rules.budget
        case "no_room":
            return not rules.can_add(place, routes)
        case "not_worth_it":
            return rules.coverage == "selective" and rules.can_add(place, routes, late=True)
    return reason == "not_chosen" and rules.can_add(place, routes, late=True)


def _is_ever_open(rules, place, day):
    limits, at = rules.days[day], rules.booked_time(place, day)
    start, end = (limits.start, limits.end) if at is None else (at, at + 1)
    return rules.points[place].get("day", day + 1) == day + 1 and any(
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


def valid_plans(rules, routes=()):
    """Every valid plan there is. Six places are about the most that this can bear."""
    if len(routes) == len(rules.days):
        if rules.is_valid(routes):
            yield list(routes)
        return
    free = [place for place in rules.places if not any(place in route for route in routes)]
    for count in range(len(free) + 1):
        for route in permutations(free, count):
            if rules.end_of(len(routes), route) is not None:
                yield from valid_plans(rules, (*routes, route))


def best_plan(rules):
    """The best routes under the coverage rule by brute force, or None if no plan is valid."""
    plans = sorted(valid_plans(rules), key=rules.rank, reverse=True)
    is_selective = rules.coverage == "selective"
    return next((plan for plan in plans if is_selective or not any(rules.shortcomings(plan))), None)
