"""A parent that Tripsmith 1.0 stored. It kept the result, and not the request."""

import math
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from tripsmith.model.catalog import Catalog
from tripsmith.model.day import DAY_SECONDS
from tripsmith.model.pace import defaults
from tripsmith.model.trip import Notice
from tripsmith.revisions.plans import Result, as_location, seconds_of, visits
from tripsmith.revisions.prepare import Parent
from tripsmith.text import brief_clock, listed, quoted
from tripsmith.travel.estimate import estimate_seconds, straight_km

_CODE = "request_not_kept"
_LOST = (
    "An earlier version of Tripsmith stored this trip without its request, which was worked out "
    "from the plan. Any bookings, must-visits, budget and caps are lost: set them again."
)


def parent_from_result(
    result: Result, metadata: Any, catalogs: Iterable[Catalog], moved: Iterable[str]
) -> Parent:
    """`moved` are the ids that the revision moves: when they were visited says nothing then."""
    stops = [stop for day in result["days"] for stop in visits(day)]
    catalog = next((each for each in catalogs if _holds(each, [*stops, *result["skipped"]])), None)
    first = result["days"][0]
    request = {
        "hotel": as_location(first["from"]),
        "days": list(_days(result)),
        "breaks": _breaks(result),
        "start_date": first["date"],
        "weekday": None if first["date"] else first["weekday"],
        "timezone": result["timezone"],
        "travel": {"mode": result["travel_mode"]},
        "coverage": "most",
        "metadata": metadata,
    }
    if catalog:
        places = [*map(_place, stops), *(each["id"] for each in result["skipped"])]
        request |= {"catalog": catalog.name, "places": places}
        message = f"{_LOST} Its places' hours are those of the catalog {quoted(catalog.name)}."
        return Parent(request, result, notices=(Notice(_CODE, message),))

    free = set(moved)
    request["places"] = [
        _place(stop) | ({} if stop["id"] in free else _hours(stop)) for stop in stops
    ]
    if matrix := _matrix(result):
        request["travel"]["matrix"] = matrix
    message = (
        f"{_LOST} So are its places' opening hours, and each stop keeps its time of day until an "
        "`update` gives it hours. One that you `move` is taken to be always open."
    )
    if left_out := result["skipped"]:
        message += f" Add again what was left out: {listed([quoted(p['name']) for p in left_out])}."
    notice = Notice(_CODE, message, [each["id"] for each in left_out])
    return Parent(request, result, notices=(notice,))


def _holds(catalog: Catalog, points: list[dict[str, Any]]) -> bool:
    return all(
        as_location(point)
        == as_location({"name": point["id"]} | catalog.places.get(point["id"], {}))
        for point in points
    )


def _place(stop: Mapping[str, Any]) -> dict[str, Any]:
    minutes = (seconds_of(stop["end"]) - seconds_of(stop["start"])) / 60
    return as_location(stop) | {
        "visit_minutes": minutes,
        "cost": stop["cost"],
        "rating": stop["rating"],
    }


def _hours(stop: Mapping[str, Any]) -> dict[str, str]:
    """All that is known is that it was open during the visit."""
    opens = seconds_of(stop["start"]) // 60 * 60
    closes = max(math.ceil(seconds_of(stop["end"]) / 60) * 60, opens + 60)
    shift = opens // DAY_SECONDS * DAY_SECONDS
    return {"opening_hours": f"{brief_clock(opens - shift)}-{brief_clock(closes - shift)}"}


def _days(result: Result) -> Iterator[dict[str, Any]]:
    hotel, usual_end = result["days"][0]["from"], _usual_end(result)
    for day in result["days"]:
        start = seconds_of(day["start"])
        end = max(usual_end, start + 3600, *(seconds_of(stop["end"]) for stop in day["stops"]))
        yield {
            "start_time": day["start"],
            "end_time": brief_clock(min(end, start + DAY_SECONDS)),
            "late_return": "penalize",
            **{side: as_location(day[side]) for side in ("from", "to") if day[side] != hotel},
        }


def _usual_end(result: Result) -> int:
    """The duration's utility is the unused share of the days' hours, and so gives their sum."""
    used_share, days = 1 - result["utilities"]["duration"], result["days"]
    if not result["summary"]["visited"] or not 0 < used_share < 1:
        return defaults(None).end_time
    allowed: float = result["summary"]["duration_seconds"] / used_share
    return round((allowed + sum(seconds_of(day["start"]) for day in days)) / len(days) / 60) * 60


def _breaks(result: Result) -> list[dict[str, Any]]:
    """Each with the narrowest window that holds all the times at which it was taken."""
    taken: dict[tuple[str, int, int], list[int]] = {}
    for day in result["days"]:
        pauses = [stop for stop in day["stops"] if stop["kind"] == "break"]
        for index, stop in enumerate(pauses):
            start = seconds_of(stop["start"])
            repeat = sum(each["name"] == stop["name"] for each in pauses[:index])
            taken.setdefault((stop["name"], seconds_of(stop["end"]) - start, repeat), []).append(
                start
            )
    return [
        {
            "name": name,
            "minutes": seconds / 60,
            "from": brief_clock(min(starts)),
            "to": brief_clock(max(starts) + seconds),
        }
        for (name, seconds, _), starts in taken.items()
    ]


def _matrix(result: Result) -> dict[str, Any] | None:
    """The plan's own legs among estimates of the rest, unless all of them are estimates."""
    legs: dict[tuple[str, str], int] = {}
    points: dict[str, tuple[float | None, float | None]] = {}
    for day in result["days"]:
        route = [day["from"], *visits(day), day["to"] | {"travel_seconds": day["return_seconds"]}]
        points |= {point["id"]: (point["lat"], point["lon"]) for point in route}
        legs |= {(a["id"], b["id"]): b["travel_seconds"] for a, b in pairwise(route)}
    ids = list(points)
    km = straight_km(np.array(list(points.values()), np.float64))
    estimates = estimate_seconds(km, result["travel_mode"])
    seconds = estimates.copy()
    for (origin, destination), leg in legs.items():
        seconds[ids.index(origin), ids.index(destination)] = leg
    if np.array_equal(seconds, estimates):
        return None
    rows = [[None if math.isnan(cell) else cell for cell in row] for row in seconds.tolist()]
    return {"ids": ids, "seconds": rows}
