"""Audits a result against its request, with nothing of the planner's. See `rules`."""

from itertools import pairwise, permutations

from tests.support.oracle import score
from tests.support.oracle.living import PacedTraveller
from tests.support.oracle.reasons import is_remedy, is_true
from tests.support.oracle.timetable import Traveller, differences, on_origins_clock
from tests.support.oracle.timing import GIVING_WAY
from tests.support.rules import Rules


def routes_of(result):
    return [
        tuple(stop["id"] for stop in day["stops"] if stop["kind"] == "place")
        for day in result["days"]
    ]


def rules_of(request, result, catalog=None):
    """The request's rules, with the hotels that the result chose."""
    rules, days = Rules(request, catalog), result["days"]
    if not rules.hotels:
        return rules
    if len(days) > 1:
        return rules.lodged([day["from"]["id"] for day in days[1:]])
    return rules.lodged([days[0]["to" if rules.days[0].origin else "from"]["id"]])


def check(request, result, catalog=None):
    """Raise AssertionError unless the plan is valid, truly described and as complete as asked."""
    faults = audit(request, result, catalog)
    if faults:
        raise AssertionError("\n".join([*faults, f"routes: {routes_of(result)}"]))


def audit(request, result, catalog=None):
    """Everything wrong with `result`. `catalog` is the Catalog that the request names."""
    rules, routes = rules_of(request, result, catalog), routes_of(result)
    if len(routes) != len(rules.days) or not set().union(*routes) <= set(rules.places):
        return ["the days or the places are not the request's"]
    if not rules.is_valid(routes):
        return ["the routes break a rule"]
    traveller = PacedTraveller if rules.pace else Traveller
    faults = [
        f"day {day + 1}: {fault}"
        for day, told in enumerate(result["days"])
        for fault in traveller(rules, rules.timing(day, routes[day]), told).all_faults()
    ]
    is_finished = result["solver"] and result["solver"]["stopped_by"] not in (None, "cancelled")
    if is_finished and rules.coverage != "selective":
        faults += rules.shortcomings(routes)
    for find in (_hotel_faults, _figure_faults, _pace_faults, _reason_faults):
        faults += find(rules, routes, result)
    return faults


def _hotel_faults(rules, _routes, result):
    if not rules.hotels:
        return
    for day, next_day in pairwise(result["days"]):
        if next_day["from"]["id"] not in rules.hotels:
            yield f"the night after day {day['day']} is not at one of the hotels"


def _figure_faults(rules, routes, result):
    yield from differences("plan", result, {"fitness": float(rules.fitness(routes))})
    utilities = score.utilities(rules, dict(enumerate(routes)))
    wanted = {name: float(value) for name, value in utilities.items()}
    yield from differences("utilities", result["utilities"], wanted)
    for day, route in enumerate(routes):
        fitness = float(score.weighted_mean(rules, {day: route}, 4))
        yield from differences(f"day {day + 1}", result["days"][day], {"fitness": fitness})
    points = [rules.points[place] for route in routes for place in route]
    rated = [point["rating"] for point in points if "rating" in point]
    days = [on_origins_clock(rules, day) for day in result["days"]]
    stops = [stop for day in days for stop in day["stops"]]
    timings = rules.timings(routes)
    summary = {
        "requested": len(rules.places),
        "visited": len(points),
        "days_used": sum(map(bool, routes)),
        "cost": rules.spent(routes),
        "average_rating": sum(rated) / len(rated) if rated else None,
        "duration_seconds": sum(day["end"] - day["start"] for day in days),
        "travel_seconds": sum(stop["travel_seconds"] for stop in stops)
        + sum(day["return_seconds"] for day in days),
        "wait_seconds": sum(stop["start"] - stop["arrive"] for stop in stops),
        "late_seconds": sum(max(0, timing.end - timing.day.end) for timing in timings),
    }
    yield from differences("summary", result["summary"], summary)
    most = result["summary"]["most_that_fit"]
    if result["solver"] and not len(points) <= most <= len(rules.places):
        yield f"most_that_fit cannot be {most}"


def _pace_faults(rules, routes, result):
    if not rules.pace:
        return
    timings, warnings = rules.timings(routes), {each["code"] for each in result["warnings"]}
    if (
        any(t.excess > GIVING_WAY * t.gives_way for t in timings)
        and "pace_exceeded" not in warnings
    ):
        yield "the pace is exceeded without a warning"
    has_rest = any(stop["kind"] == "hotel" for day in result["days"] for stop in day["stops"])
    if "pace_exceeded" in warnings and not any(map(is_over_pace, timings)) and not has_rest:
        yield "the pace is not exceeded"
    if any(each.end > each.day.end for each in timings) and "late_return" not in warnings:
        yield "a day ends late without a warning"
    for timing, told in zip(timings, result["days"], strict=True):
        yield from differences(
            f"day {told['day']}", told, {"busy_limit_seconds": timing.busy_limit}
        )
        missed = (each["message"] for each in result["warnings"] if each["code"] == "break_missed")
        named = [text.split('"')[1] for text in missed if text.startswith(f"Day {told['day']} ")]
        if named != (lacking := list(PacedTraveller(rules, timing, told).lacking())):
            yield f"day {told['day']} lacks {lacking}, and the warnings name {named}"
    share = rules.worth_of(routes) / (rules.worth_of([rules.places]) or 1)
    if any(rules.worth.values()) and abs(result["summary"]["worth_share"] - share) > 1e-3:
        yield f"worth_share is {result['summary']['worth_share']}, not {share}"


def is_over_pace(timing):
    """Past the pace's plain limits, whatever they give way for."""
    day = timing.day
    return timing.busy > day.busy.value or timing.walk > day.walk.value or timing.margin_cut > 0


def _reason_faults(rules, routes, result):
    left_out = set(rules.places).difference(*routes)
    if sorted(entry["id"] for entry in result["skipped"]) != sorted(left_out):
        yield "the skipped places are not those left out"
        return
    for entry in result["skipped"]:
        if not is_true(rules, routes, entry["id"], entry["reason"]):
            yield f"{entry['id']} is not {entry['reason']}"
        for remedy in entry.get("remedies") or ():
            if not is_remedy(rules, routes, entry["id"], remedy):
                yield f"{entry['id']} does not fit by {remedy}"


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
    """The best routes by brute force, or None if no plan is valid."""
    plans = sorted(valid_plans(rules), key=rules.rank, reverse=True)
    is_selective = rules.coverage == "selective"
    return next((plan for plan in plans if is_selective or not any(rules.shortcomings(plan))), None)


def best_rank(rules):
    """That of the best plan under any choice of hotels, or None if no plan is valid."""
    plans = ((lodged, best_plan(lodged)) for lodged in rules.lodgings())
    return max((lodged.rank(plan) for lodged, plan in plans if plan is not None), default=None)
