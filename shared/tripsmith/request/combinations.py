"""Which of a request's fields need or exclude one another."""

from collections.abc import Iterator, Mapping
from typing import Any

from tripsmith.errors import Faults
from tripsmith.model.solver import Solver
from tripsmith.request.days import given_days

PLACE_RULES = ("meal", "when", "entry_times", "on_days", "after")
"""`last_entry_minutes` is not among them: like opening hours, it holds in every search."""
_LIMITS = ("max_busy_minutes", "max_walk_km", "booking_margin_minutes")
_TRIP_RULES = ("groups", "hotels", "keep_days")


def takes_rules(request: Mapping[str, Any]) -> bool:
    """Whether its search is one that keeps the rules beyond hours, bookings, breaks and caps."""
    is_plain = "pace" not in request and request.get("coverage") != "most"
    return not is_plain and _has_default_algorithm(request)


def refuse_rules_that_the_search_lacks(request: Mapping[str, Any]) -> None:
    if takes_rules(request) or "pace" in request:
        return
    detail = 'This needs a `pace`, such as "moderate", or else `coverage: "most"`.'
    if not _has_default_algorithm(request):
        detail = (
            f"This needs the default algorithm, {Solver.algorithm}, with a `pace` or "
            '`coverage: "most"`.'
        )
    faults = Faults()
    for pointer in _rules_used(request):
        faults.add(pointer, detail)
    faults.raise_any()


def check_combinations(request: Mapping[str, Any]) -> None:
    faults = Faults()
    for pointer, detail in (*_of_the_trip(request), *_of_the_pace(request), *_of_ends(request)):
        faults.add(pointer, detail)
    faults.raise_any()


def _has_default_algorithm(request: Mapping[str, Any]) -> bool:
    return bool(request.get("solver", {}).get("algorithm", Solver.algorithm) == Solver.algorithm)


def _rules_used(request: Mapping[str, Any]) -> Iterator[str]:
    yield from (f"/{key}" for key in _TRIP_RULES if request.get(key))
    yield from (f"/{key}" for key in _LIMITS if key in request)
    for index, each in enumerate(request.get("breaks", [])):
        if each.get("inside"):
            yield f"/breaks/{index}/inside"
    for index, day in enumerate(given_days(request)):
        yield from (f"/days/{index}/{key}" for key in (*_LIMITS, "breaks") if key in day)
        if day.get("open_end"):
            yield f"/days/{index}/open_end"
    for index, place in enumerate(request.get("places", [])):
        if isinstance(place, dict):
            yield from (f"/places/{index}/{key}" for key in PLACE_RULES if place.get(key))


def _of_the_trip(request: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if "start_date" in request and "weekday" in request:
        yield "/weekday", "Give either `start_date` or `weekday`, not both."
    if "suggest" in request and "catalog" not in request:
        yield "/suggest", "This needs a `catalog` to take places from."
    if request.get("keep_days") and "initial_routes" not in request:
        yield "/keep_days", "This needs `initial_routes`, whose days are to be kept."


def _of_the_pace(request: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    if "pace" not in request:
        if not request.keys() & {"places", "suggest"}:
            yield "/places", "Required with the paper's score: only a `pace` suggests places."
        for key in (key for key in ("interests", "suggest") if request.get(key)):
            yield f"/{key}", 'This needs a `pace`, such as "moderate".'
        return
    for key in ("weights", "coverage"):
        if key in request:
            detail = "belongs to the paper's score, and `pace` plans by worth. Leave one out."
            yield f"/{key}", f"`{key}` {detail}"
    if not _has_default_algorithm(request):
        yield "/solver/algorithm", f"`pace` needs the default algorithm, {Solver.algorithm}."


def _of_ends(request: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    days = given_days(request)
    for index, day in enumerate(days):
        if day.get("open_end") and "to" in day:
            yield f"/days/{index}/open_end", "A day ends at its last stop or at `to`, not both."
    if "hotels" not in request:
        for key in ("max_hotel_changes", "nights"):
            if request.get(key):
                yield f"/{key}", "This needs `hotels`, the candidates to choose from."
        return
    if "hotel" in request:
        yield "/hotels", "Give either `hotel` or `hotels`, not both."
    for index, day in enumerate(days):
        for side, allowed in (("from", 0), ("to", len(days) - 1)):
            if side in day and index != allowed:
                yield (
                    f"/days/{index}/{side}",
                    "With `hotels`, each night's hotel is chosen. Only the first day may have a "
                    "`from`, and only the last a `to`.",
                )
