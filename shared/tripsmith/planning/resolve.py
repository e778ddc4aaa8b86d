"""Settling a spec: its catalog's rows, its region, its suggestions and its defaults."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import msgspec

from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.hours.when import when_spans
from tripsmith.model.catalog import Catalog
from tripsmith.model.problem import Routes
from tripsmith.model.trip import Notice
from tripsmith.planning.assumptions import Settled, giving_way, picked_mode, sensible_hours
from tripsmith.planning.feasibility import refuse_the_impossible
from tripsmith.planning.lookup import catalog_notices, looked_up, why_unknown
from tripsmith.planning.naming import with_ids
from tripsmith.planning.outside import seen_from_outside
from tripsmith.planning.region_request import in_its_region, may_ride, region_notices
from tripsmith.planning.suggest import suggestions
from tripsmith.regions.search import index_of
from tripsmith.request.combinations import check_combinations
from tripsmith.request.defaults import suggestions_wanted
from tripsmith.request.layout import lay_out
from tripsmith.request.places import barrier_notices, tag_notices
from tripsmith.request.routes import lay_out_routes, night_nodes
from tripsmith.request.schema import read_evaluation, read_request
from tripsmith.request.spec import TripSpec
from tripsmith.sources import check_travel
from tripsmith.text import quoted
from tripsmith.travel.osrm import Roads

FindCatalog = Callable[[str], Catalog | None]


def resolve(
    request: object, find_catalog: FindCatalog, roads: Roads | None = None, root: Path | None = None
) -> Settled:
    """Raise RequestError for whatever is wrong with `request`, or certain to fail.

    `roads` is not called. It says which legs will get road times later, so that nothing is
    refused on the strength of an estimate that will not be used. `root` is the folder in which
    to look for a region around the trip, by default TRIPSMITH_CATALOGS.
    """
    settled = settle(read_request(request), find_catalog, root)
    try:
        refuse_the_impossible(settled.trip, roads)
    except RequestError as error:
        catalog = find_catalog(settled.spec.catalog) if settled.spec.catalog else None
        rows = catalog.booking_rows if catalog else {}
        raise RequestError(_with_row(each, settled.spec, rows) for each in error.errors) from None
    return settled


def _with_row(fault: Fault, spec: TripSpec, rows: dict[str, str]) -> Fault:
    """A booking that the request does not make is mended in the catalog's file."""
    match fault.path:
        case ["places", number, "day" | "date" | "at" as field] if int(number) < len(spec.places):
            place = spec.places[int(number)]
            if place.id in rows and getattr(place, field) is None:
                return replace(fault, detail=f"{fault.detail} It is booked in {rows[place.id]}.")
    return fault


def resolve_evaluation(
    request: object, find_catalog: FindCatalog, root: Path | None = None
) -> tuple[Settled, Routes]:
    """The trip and the traveller's own routes, which may break any rule."""
    spec = read_evaluation(request)
    spec = with_ids(spec, find_catalog(spec.catalog) if spec.catalog else None)
    settled, trip = settle(spec, find_catalog, root)
    if spec.nights is not None:
        trip = replace(trip, nights=night_nodes(spec.nights, trip))
    check_travel(trip, sum(map(len, spec.routes)))
    return Settled(settled, trip), lay_out_routes(
        spec.routes, "/routes", trip.sights, len(trip.days), may_repeat=True
    )


def settle(spec: TripSpec, find_catalog: FindCatalog, root: Path | None = None) -> Settled:
    """The spec with its `facts`, and its trip, which may yet prove impossible."""
    check_combinations(spec)
    catalog = find_catalog(spec.catalog) if spec.catalog else None
    if spec.catalog and catalog is None:
        detail = f"There is no catalog named {quoted(spec.catalog)}."
        raise refusal("/catalog", detail, "unknown_name")
    spec = with_ids(spec, catalog)
    suggested_from = catalog if suggestions_wanted(spec) else None
    is_short = suggestions_wanted(spec) > sum(bool(place.suggested) for place in spec.places)

    def make(spec: TripSpec) -> Settled:
        spec = looked_up(spec, catalog)
        return in_its_region(
            spec, lay_out(spec, partial(why_unknown, spec, catalog)), catalog, root
        )

    def make_bare(spec: TripSpec) -> Settled:
        return make(_before_suggestions(spec) if is_short else spec)

    were_outside = spec.facts.outside
    spec = spec.with_facts(days=sensible_hours(spec), outside={}, notices=())
    spec = spec.with_facts(suggested=()) if suggested_from and not is_short else spec
    settled, caveats = make_bare(spec), list[Notice]()
    if mode := picked_mode(settled, suggested_from, make_bare, partial(may_ride, catalog, root)):
        spec = spec.with_facts(travel_mode=mode)
        settled = make_bare(spec)
    if suggested_from and is_short:
        ids, caveats = suggestions(spec, settled.trip, suggested_from)
        settled = make(spec.with_facts(suggested=tuple(ids)))
    if outside := seen_from_outside(*settled, were_outside):
        settled = make(settled.spec.with_facts(outside=outside))
    spec, trip = giving_way(settled, make)
    check_travel(trip)
    if any(place.when for place in trip.places):
        when_spans(trip)  # Refuses hours that cannot be worked out.
    notices = (
        *catalog_notices(spec, trip),
        *region_notices(spec, trip, catalog),
        *tag_notices(trip, index_of(suggested_from).tag_counts if suggested_from else ()),
        *barrier_notices(trip),
        *caveats,
    )
    return Settled(
        spec.with_facts(notices=notices), replace(trip, notices=[*trip.notices, *notices])
    )


def _before_suggestions(spec: TripSpec) -> TripSpec:
    """Less what may name a place that is yet to be suggested."""
    places = tuple(msgspec.structs.replace(place, after=()) for place in spec.places)
    days = tuple(msgspec.structs.replace(day, order=None, locked=None) for day in spec.each_day)
    return msgspec.structs.replace(spec, places=places, days=days, groups=(), initial_routes=None)
