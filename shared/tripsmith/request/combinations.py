"""Which of a request's fields need or exclude one another."""

from collections.abc import Iterator

from tripsmith.errors import Fault, refuse_any
from tripsmith.model.solver import Solver
from tripsmith.request.dates import check_dates
from tripsmith.request.defaults import pace_of
from tripsmith.request.spec import DayRulesSpec, EvaluationSpec, TripSpec

PLACE_RULES = ("meal", "when", "entry_times", "on_days", "after")
"""`last_entry_minutes` is not among them: like opening hours, it holds in every search."""
_TRIP_RULES = ("groups", "hotels", "keep_days")
_NEED_A_PACE = ("interests", "suggest", "rides", "luggage")
_DAY_RULES = ("open_end", "avoid", "order", "locked")

_Found = Iterator[tuple[str, str]]


def takes_rules(spec: TripSpec) -> bool:
    """Whether its search is one that keeps the rules beyond hours, bookings, breaks and caps."""
    return bool(pace_of(spec) or spec.coverage == "most") and spec.solver.is_default_algorithm


def check_combinations(spec: TripSpec) -> None:
    check_dates(spec)
    if not (takes_rules(spec) or spec.pace or isinstance(spec, EvaluationSpec)):
        detail = 'This needs a `pace`, such as "moderate", or else `coverage: "most"`.'
        if not spec.solver.is_default_algorithm:
            detail = (
                f"This needs the default algorithm, {Solver.algorithm}, with a `pace` or "
                '`coverage: "most"`.'
            )
        refuse_any(Fault(pointer, detail, "conflicting_fields") for pointer in _rules_used(spec))
    found = (*_of_the_trip(spec), *_of_the_pace(spec), *_of_ends(spec))
    refuse_any(Fault(pointer, detail, "conflicting_fields") for pointer, detail in found)


def _rules_used(spec: TripSpec) -> Iterator[str]:
    yield from (f"/{key}" for key in _TRIP_RULES if getattr(spec, key))
    yield from (f"/{key}" for key in _limits_set(spec))
    for index, each in enumerate(spec.breaks or ()):
        if each.inside:
            yield f"/breaks/{index}/inside"
    for index, day in enumerate(spec.each_day):
        keys = _limits_set(day) + ["breaks"] * (day.breaks is not None)
        keys += [key for key in _DAY_RULES if getattr(day, key)]
        yield from (f"/days/{index}/{key}" for key in keys)
    for index, place in enumerate(spec.places):
        yield from (f"/places/{index}/{key}" for key in PLACE_RULES if getattr(place, key))


def _limits_set(rules: DayRulesSpec) -> list[str]:
    limits = {
        "max_busy_minutes": rules.max_busy_seconds,
        "max_walk_km": rules.max_walk_km,
        "booking_margin_minutes": rules.booking_margin_seconds,
    }
    return [key for key, limit in limits.items() if limit is not None]


def _of_the_trip(spec: TripSpec) -> _Found:
    if spec.start_date and spec.weekday:
        yield "/weekday", "Give either `start_date` or `weekday`, not both."
    if spec.travel.traffic and spec.travel.matrix and spec.travel.matrix.seconds_by_time:
        yield "/travel/traffic", "Give either `seconds_by_time` or `traffic`, not both."
    if spec.suggest and not spec.catalog:
        yield "/suggest", "This needs a `catalog` to take places from."
    if spec.keep_days and spec.initial_routes is None:
        yield "/keep_days", "This needs `initial_routes`, whose days are to be kept."
    for index, day in enumerate(spec.each_day):
        if day.locked and day.order is None:
            yield f"/days/{index}/locked", "This needs the day's `order`. `[]` keeps the day free."


def _of_the_pace(spec: TripSpec) -> _Found:
    if not pace_of(spec):
        if not spec.places and not spec.suggest:
            yield "/places", "Required with the paper's score: only a `pace` suggests places."
        paced = [f"days/{index}/pace" for index, day in enumerate(spec.each_day) if day.pace]
        paced += [f"days/{index}/luggage" for index, day in enumerate(spec.each_day) if day.luggage]
        for key in (*(key for key in _NEED_A_PACE if getattr(spec, key)), *paced):
            yield f"/{key}", 'This needs a `pace`, such as "moderate".'
        return
    for key in (key for key in ("weights", "coverage") if getattr(spec, key)):
        detail = "belongs to the paper's score, and `pace` plans by worth. Leave one out."
        yield f"/{key}", f"`{key}` {detail}"
    if not spec.solver.is_default_algorithm:
        yield "/solver/algorithm", f"`pace` needs the default algorithm, {Solver.algorithm}."


def _of_ends(spec: TripSpec) -> _Found:
    days = spec.each_day
    for index, day in enumerate(days):
        if day.open_end and day.destination:
            yield f"/days/{index}/open_end", "A day ends at its last stop or at `to`, not both."
    if not spec.hotels:
        for key in (key for key in ("max_hotel_changes", "nights") if getattr(spec, key, None)):
            yield f"/{key}", "This needs `hotels`, the candidates to choose from."
        return
    if spec.hotel:
        yield "/hotels", "Give either `hotel` or `hotels`, not both."
    allowed = ("/days/0/from", f"/days/{len(days) - 1}/to")
    for pointer in spec.ends:
        if pointer.startswith("/days/") and pointer not in allowed:
            yield (
                pointer,
                "With `hotels`, each night's hotel is chosen. Only the first day may have a "
                "`from`, and only the last a `to`.",
            )
