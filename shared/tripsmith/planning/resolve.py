"""Validate a request once, and gather everything that planning it will need."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tripsmith.errors import Faults, refusal
from tripsmith.hours.when import when_spans
from tripsmith.limits import MAX_PLACES
from tripsmith.model.catalog import Catalog
from tripsmith.model.pace import HAILING_MINUTES, TAXI_WALK_MINUTES, defaults
from tripsmith.model.problem import Day, Routes, Weights
from tripsmith.model.solver import Solver
from tripsmith.model.trip import Location, Place, Trip
from tripsmith.planning.defaults import EDITION, giving_way, with_mode, with_settings
from tripsmith.planning.feasibility import refuse_the_impossible
from tripsmith.planning.region_request import (
    before_suggestions,
    in_its_region,
    with_suggestion_notices,
    with_suggestions,
)
from tripsmith.regions.search import nearest_id
from tripsmith.request.combinations import check_combinations, refuse_rules_that_the_search_lacks
from tripsmith.request.contradictions import refuse_contradictions
from tripsmith.request.days import day_notices, given_days, given_ends, resolve_days
from tripsmith.request.groups import resolve_groups
from tripsmith.request.hotels import hotel_nodes, night_nodes
from tripsmith.request.place_rules import interest_notices, places_with_rules
from tripsmith.request.places import Lookup, not_a_place
from tripsmith.request.schema import EvaluateSchema, RequestSchema
from tripsmith.request.validation import load
from tripsmith.sources import check_travel
from tripsmith.text import quoted
from tripsmith.travel.clocks import with_zones
from tripsmith.travel.geography import survey
from tripsmith.travel.known import catalog_notices, check_every_leg_has_a_source, known_seconds
from tripsmith.travel.osrm import Roads
from tripsmith.travel.zones import timezone_at

FindCatalog = Callable[[str], Catalog | None]

_REQUEST = RequestSchema()
_EVALUATE = EvaluateSchema()


@dataclass(frozen=True)
class Submission:
    trip: dict[str, Any]
    """Ready for JSON, and all that `planning.solve` needs."""
    webhook: dict[str, str] | None
    metadata: dict[str, Any] | None
    time_limit_seconds: float | None
    place_count: int


def resolve(
    request: Any, find_catalog: FindCatalog, roads: Roads | None = None, root: Path | None = None
) -> Submission:
    """Raise RequestError for whatever is wrong with `request`, or certain to fail.

    `roads` is not called. It says which legs will get road times later, so that nothing is
    refused on the strength of an estimate that will not be used. `root` is the folder in which
    to look for a region around the trip, by default TRIPSMITH_CATALOGS.
    """
    return submission(*resolve_trip(request, find_catalog, root), roads)


def resolve_trip(
    request: Any, find_catalog: FindCatalog, root: Path | None = None
) -> tuple[dict[str, Any], Trip]:
    """The request as loaded, and its trip, which may yet prove impossible."""
    loaded = load(_REQUEST, request)
    refuse_rules_that_the_search_lacks(with_settings(loaded))
    trip = _trip(loaded, find_catalog, root)
    if any(place.when for place in trip.places):
        when_spans(trip)  # Refuses hours that cannot be worked out.
    return loaded, trip


def submission(loaded: Mapping[str, Any], trip: Trip, roads: Roads | None = None) -> Submission:
    refuse_the_impossible(trip, roads)
    return Submission(
        trip=trip.to_stored(),
        webhook=loaded.get("webhook"),
        metadata=loaded.get("metadata"),
        time_limit_seconds=trip.solver.time_limit_seconds,
        place_count=len(trip.places),
    )


def resolve_evaluation(
    request: Any, find_catalog: FindCatalog, root: Path | None = None
) -> tuple[Trip, Routes]:
    """The trip and the traveller's own routes, which may break any rule."""
    loaded = load(_EVALUATE, request)
    trip = _trip(loaded, find_catalog, root)
    if "nights" in loaded:
        trip = replace(trip, nights=night_nodes(loaded["nights"], trip))
    check_travel(trip, sum(map(len, loaded["routes"])))
    return trip, _routes(loaded, "routes", trip.places, len(trip.days), may_repeat=True)


def _trip(said: Mapping[str, Any], find_catalog: FindCatalog, root: Path | None) -> Trip:
    request: Mapping[str, Any] = with_settings(said)
    check_combinations(request)
    catalog = _catalog(request.get("catalog"), find_catalog)

    def make(listed: Mapping[str, Any]) -> Trip:
        return in_its_region(_listed_trip(listed, catalog), listed, catalog, root)

    def make_bare(whole: Mapping[str, Any]) -> Trip:
        return make(before_suggestions(whole))

    trip = make_bare(request)
    if (moving := with_mode(request, trip, catalog, make_bare)) is not request:
        request, trip = moving, make_bare(moving)
    if catalog and "suggest" in request:
        request, caveats = with_suggestions(request, trip, catalog)
        trip = giving_way(said, request, make(request), make)
        trip = with_suggestion_notices(trip, catalog, caveats)
    else:
        trip = giving_way(said, request, trip, make)
    check_travel(trip)
    return trip


def _listed_trip(request: Mapping[str, Any], catalog: Catalog | None) -> Trip:
    travel = request.get("travel", {})
    matrix = travel.get("matrix")

    faults = Faults()
    lookup = Lookup(catalog, set(matrix["ids"] if matrix else ()), faults, nearest_id)
    place_fields = lookup.places(request["places"], len(given_days(request)))
    places, rule_notices = places_with_rules(request, place_fields, faults)
    ends = lookup.ends(given_ends(request), places)
    end_nodes = {pointer: len(places) + index for pointer, index in ends.node_at.items()}
    days = resolve_days(request, end_nodes, faults)
    hotels = hotel_nodes(request, end_nodes, faults)
    groups = resolve_groups(request.get("groups", []), places, len(days), faults)
    faults.raise_any()

    pointers = [f"/places/{index}" for index in range(len(places))] + ends.pointers
    seen = survey(places, ends.locations, pointers, _transfers(days, hotels))
    trip = Trip(
        places=seen.places,
        ends=seen.ends,
        days=days,
        known_seconds=known_seconds([*seen.places, *seen.ends], seen.strays, matrix, catalog),
        travel_mode=travel.get("mode", "car"),
        start_date=request["start_date"].isoformat() if "start_date" in request else None,
        weekday=request.get("weekday"),
        timezone=request.get("timezone") or (timezone_at(*seen.base) if seen.base else None),
        country=request.get("country"),
        weights=Weights(**request.get("weights", {})),
        coverage=request.get("coverage", "balanced"),
        budget=request.get("budget"),
        initial_routes=(
            _routes(request, "initial_routes", places, len(days), may_repeat=False)
            if "initial_routes" in request
            else None
        ),
        solver=Solver(**request.get("solver", {})),
        notices=[],
        title=request.get("title") or None,
        currency=request.get("currency"),
        pace=request.get("pace"),
        interests=request.get("interests") or None,
        keep_days=request.get("keep_days", False),
        groups=groups,
        hotels=hotels,
        defaults_edition=EDITION,
        max_hotel_changes=request.get("max_hotel_changes", 0),
        **_leg_settings(request, [*places, *ends.locations]),
    )
    trip, zone_notices = with_zones(trip, seen.out_of_reach, one_clock="timezone" in request)
    refuse_contradictions(trip)
    check_every_leg_has_a_source(trip, pointers)
    notices = [
        *seen.notices,
        *catalog_notices(trip, matrix, catalog),
        *day_notices(trip),
        *zone_notices,
        *rule_notices,
        *interest_notices(trip),
    ]
    return replace(trip, notices=notices)


def _transfers(days: list[Day], hotels: tuple[int, ...]) -> list[tuple[int, int]]:
    """The nodes between which the request itself says that the trip may go."""
    fixed = [(day.origin, day.destination) for day in days if day.origin != day.destination]
    return fixed + [(hotels[0], other) for other in hotels[1:]]


def _leg_settings(request: Mapping[str, Any], nodes: list[Location]) -> dict[str, Any]:
    travel = request.get("travel", {})
    is_taxi = travel.get("mode") == "taxi"
    is_hailed = is_taxi and "matrix" not in travel
    usual = defaults(request.get("pace")).walk_under_minutes
    walk_under = travel.get("walk_under_minutes", TAXI_WALK_MINUTES if is_taxi else usual)
    in_matrix = set(travel["matrix"]["ids"] if walk_under and "matrix" in travel else ())
    return {
        "walk_under_seconds": round(walk_under * 60),
        "extra_seconds": round(travel.get("extra_minutes", HAILING_MINUTES * is_hailed) * 60),
        "matrix_nodes": tuple(n for n, node in enumerate(nodes) if node.id in in_matrix),
    }


def _catalog(name: str | None, find_catalog: FindCatalog) -> Catalog | None:
    if name is None:
        return None
    if (catalog := find_catalog(name)) is None:
        raise refusal("/catalog", f"There is no catalog named {quoted(name)}.")
    return catalog


def _routes(
    request: Mapping[str, Any], key: str, places: list[Place], day_count: int, *, may_repeat: bool
) -> Routes:
    given: list[list[str]] = request[key]
    if any(given[day_count:]):
        raise refusal(f"/{key}", f"There are {len(given)} routes, but day {day_count} is the last.")
    if sum(map(len, given)) > 2 * MAX_PLACES:
        raise refusal(f"/{key}", f"Must hold at most {2 * MAX_PLACES:,} stops in all.")
    index_of = {place.id: index for index, place in enumerate(places)}
    faults = Faults()
    routed = set()
    for day, route in enumerate(given):
        for position, id_ in enumerate(route):
            pointer = f"/{key}/{day}/{position}"
            if id_ not in index_of:
                faults.add(pointer, not_a_place(id_, index_of))
            elif id_ in routed and not may_repeat:
                faults.add(pointer, f"{quoted(id_)} is visited more than once.")
            routed.add(id_)
    faults.raise_any()
    routes = [[index_of[id_] for id_ in route] for route in given[:day_count]]
    return routes + [[] for _ in range(day_count - len(routes))]
