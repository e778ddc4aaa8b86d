"""A plan as plain text, with what a reader needs to judge it: distances, bearings and waits."""

import math
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from benchmarks.reference import Request
from tests.support.checker import routes_of, rules_of
from tests.support.oracle.request import seconds
from tests.support.oracle.travel import kilometres
from tests.support.rules import Rules

Result = Mapping[str, Any]

_COMPASS = ["N", "NE", "E", "SE", "S", "SW", "W", "NW"]
_MOST_SKIPPED = 6


def as_text(request: Request, result: Result, famous: Collection[str] = ()) -> str:
    """Famous sights are starred. Each place's distance and bearing are from the day's start."""
    rules, lines = rules_of(request, result), []
    for day, timing in zip(result["days"], rules.timings(routes_of(result)), strict=True):
        ends = " to ".join(dict.fromkeys(day[side]["name"] for side in ("from", "to")))
        lines.append(
            f"Day {day['day']} {day['weekday'] or ''} {day['start'][:5]}-{day['end'][:5]}, {ends}: "
            f"busy {timing.busy / 3600:.1f} h, travel {timing.travel // 60} min, "
            f"on foot {timing.walk / 1000:.1f} km, home in {day['return_seconds'] // 60} min"
        )
        lines += [_stop(stop, day["from"], famous) for stop in day["stops"]]
    lines += _skipped(rules, result, famous)
    told = [each for each in result["warnings"] if each["code"] != "estimated_travel_times"]
    return "\n".join(lines + [f"! {each['code']}: {each['message']}" for each in told])


def _stop(stop: Result, origin: Result, famous: Collection[str]) -> str:
    wait = (seconds(stop["start"]) - seconds(stop["arrive"])) // 60
    remarks = [f"waits {wait} min"] * (wait >= 10)
    remarks += [f"{key} {stop[key]}" for key in ("during", "meal") if stop.get(key)]
    name = f"({stop['name']})"
    if stop["kind"] == "place":
        name = f"+{round(stop['travel_seconds'] / 60)} {stop['name']}{'*' * (stop['id'] in famous)}"
        remarks = [_whereabouts(origin, stop), *remarks] if stop["lat"] else remarks
    return f"  {stop['start'][:5]}-{stop['end'][:5]} {', '.join([name, *remarks])}"


def _whereabouts(origin: Result, spot: Result) -> str:
    east = (spot["lon"] - origin["lon"]) * math.cos(math.radians(origin["lat"]))
    eighths = round(math.atan2(east, spot["lat"] - origin["lat"]) / (math.pi / 4))
    return f"{kilometres(origin, spot):.1f} km {_COMPASS[eighths % 8]}"


def _skipped(rules: Rules, result: Result, famous: Collection[str]) -> Iterator[str]:
    skipped = sorted(
        result["skipped"], key=lambda e: (e["id"] not in famous, -rules.worth[e["id"]])
    )
    for each in skipped[:_MOST_SKIPPED]:
        remedies = [
            f"day {one['day']} less {'+'.join(one['drop'])}"
            if "drop" in one
            else f"day {one['day']} plus {one.get('add_minutes', 0)} min"
            for one in each.get("remedies") or ()
        ]
        name = each["name"] + "*" * (each["id"] in famous)
        yield f"- {name}, {each['reason']}: {each['message']} {'; '.join(remedies)}"
    if len(skipped) > _MOST_SKIPPED:
        yield f"- and {', '.join(each['name'] for each in skipped[_MOST_SKIPPED:])}"
