"""From a parent and a revision to the next spec, and the basis of its search."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace as changed
from pathlib import Path
from typing import NamedTuple

import numpy as np
from msgspec.structs import replace

from tripsmith.errors import RequestError, faults_told_as, faults_under, refusal
from tripsmith.exports.calendar_ids import calendar_of
from tripsmith.limits import MAX_PLACES
from tripsmith.model.catalog import Catalog
from tripsmith.model.itinerary import Itinerary, Result
from tripsmith.model.tags import OUTSIDE_ONLY
from tripsmith.planning.feasibility import refuse_the_impossible
from tripsmith.planning.lodging import chosen_nights, sleeping_at
from tripsmith.planning.lookup import looked_up
from tripsmith.planning.naming import in_terms_of, with_ids
from tripsmith.planning.outside import front_of
from tripsmith.planning.region_request import is_region_gone
from tripsmith.planning.resolve import FindCatalog, settle
from tripsmith.planning.twins import twins_of
from tripsmith.request.combinations import takes_rules
from tripsmith.request.dates import check_dates
from tripsmith.request.defaults import pace_of
from tripsmith.request.matrix import Matrix, Table
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.basis import Basis
from tripsmith.revisions.blame import blamed
from tripsmith.revisions.changes import as_it_was
from tripsmith.revisions.dates import (
    following_their_days,
    front_shift,
    rebooking_notices,
    with_front_moved,
)
from tripsmith.revisions.days import with_days_swapped, with_orders_mended, with_own_days
from tripsmith.revisions.edits import PlaceEdits, with_longer_day, with_settings
from tripsmith.revisions.past import Past, read_past, with_facts
from tripsmith.revisions.references import without_references
from tripsmith.revisions.revision import Revision
from tripsmith.revisions.rides import with_beds_following
from tripsmith.revisions.suggestions import (
    with_suggestions_for_new_days,
    with_suggestions_freed,
    with_suggestions_listed,
    with_suggestions_renewed,
)
from tripsmith.travel.known import UNKNOWN
from tripsmith.travel.osrm import Roads

ASKS_FOR_ANOTHER_PLAN = ("keep_days", "initial_routes", "weights", "coverage", "solver")
_MAY_SUGGEST = ("suggest", "interests", "travelers", "places", "days", "start_date", "end_date")
_LABELS = frozenset({"title", "currency", "metadata", "webhook"})


class Prepared(NamedTuple):
    spec: TripSpec
    """The whole trip as revised: what the next revision starts from."""
    basis: Basis


def prepare(
    parent: TripSpec,
    plan: Itinerary,
    revision: Revision,
    find_catalog: FindCatalog,
    roads: Roads | None,
    root: Path | None,
) -> Prepared:
    """A RequestError's pointers lead into the revision."""
    name = revision.set.get("catalog", parent.catalog)
    catalog = _catalog(name, revision, (), find_catalog) if isinstance(name, str) else None
    before = _with_rows(_as_planned(with_ids(parent, catalog), plan), plan, catalog)
    revision = in_terms_of(before, catalog, revision)
    spec, past = _edited(before, plan, revision, catalog)
    basis = _basis(spec, plan, revision, past)
    basis = replace(basis, notices=tuple(rebooking_notices(before, spec, revision)))

    def find(name: str) -> Catalog | None:
        return _catalog(name, revision, basis.declined, find_catalog)

    def told(spec: TripSpec, basis: Basis) -> Prepared:
        return Prepared(spec, replace(basis, before=as_it_was(before, plan, spec)))

    def settled(basis: Basis) -> Prepared:
        found = settle(basis.searched(spec), find, root)
        basis = replace(basis, past=past and with_facts(past, found.trip))
        refuse_the_impossible(basis.left_of(found.trip, roads), roads)
        return told(replace(spec, facts=found.spec.facts), basis)

    if basis.standing:
        return told(spec, basis)
    with faults_told_as(lambda fault: blamed(fault, revision, spec, past.now.day if past else 0)):
        if (remedy := revision.remedy) and remedy.lengthens_day:
            days = settle(basis.searched(spec), find, root).trip.days
            spec = with_longer_day(spec, remedy, days[remedy.day - 1])
        if _keeps_hotels(spec, plan, revision):
            # An edit that cannot be made from the same hotels may be possible from others.
            with suppress(RequestError):
                return settled(replace(basis, nights=chosen_nights(before, plan)))
        return settled(basis)


def restoring(
    parent: TripSpec, plan: Itinerary, spec: TripSpec, earlier: Result, version: int
) -> Basis:
    """For going back from `parent` and its `plan` to `spec` and its."""
    return Basis(
        number=(plan.revision.number if plan.revision else 0) + 1,
        declined=earlier.revision.declined if earlier.revision else (),
        day_of=plan.day_of,
        before=as_it_was(_as_planned(parent, plan), plan, _as_planned(spec, earlier), version),
        calendar=calendar_of(plan),
        standing=earlier,
    )


def _as_planned(spec: TripSpec, plan: Itinerary) -> TripSpec:
    """With what Tripsmith chose for the parent, which a revision is not to choose again."""
    if not plan.pace:
        spec = replace(spec, coverage=spec.coverage or "balanced")
    spec = with_suggestions_listed(replace(spec, webhook=None), plan)
    if is_region_gone(spec) and not spec.facts.legs:
        spec = spec.with_facts(legs=_legs_of(plan, spec.travel.extra_seconds or 0))
    return spec.with_facts(travel_mode=plan.travel_mode)


def _with_rows(spec: TripSpec, plan: Itinerary, catalog: Catalog | None) -> TripSpec:
    """A parent that was read from its request has none, and only its plan says which are shut."""
    if spec.facts.places:
        return spec
    spec = looked_up(spec, catalog)
    offered = (*(stop for day in plan.days for stop in day.visits), *plan.skipped)
    rows = (spec.facts.places.get(str(each.id)) for each in offered if OUTSIDE_ONLY in each.tags)
    shut = (row for row in rows if row and OUTSIDE_ONLY not in (row.tags or ()))
    return spec.with_facts(outside={row.id: front_of(row) for row in shut})


def _legs_of(plan: Itinerary, extra_seconds: int) -> Matrix:
    """All that is left of a region's travel times once it has been removed."""

    def legs() -> Iterator[tuple[str, str, int]]:
        for day in plan.days:
            calls = [stop for stop in day.stops if stop.id or stop.ride]
            left = [day.origin.id, *(str(stop.exit.id) for stop in calls)]
            reached = [str((stop.ride.origin if stop.ride else stop).id) for stop in calls]
            ways = [*(stop.way for stop in calls), day.way_back]
            for here, there, way in zip(left, [*reached, day.to.id], ways, strict=True):
                if way.seconds:
                    yield here, there, max(way.seconds - extra_seconds * (way.mode != "foot"), 0)

    row_of = {id_: n for n, id_ in enumerate({id_: 0 for *ends, _ in legs() for id_ in ends})}
    cells = np.full((len(row_of), len(row_of)), UNKNOWN, np.int32)
    for here, there, seconds in legs():
        cells[row_of[here], row_of[there]] = seconds
    return Matrix(ids=tuple(row_of), seconds=Table(np.where(cells == UNKNOWN, cells.T, cells)))


def _with_new_settings(
    before: TripSpec, plan: Itinerary, revision: Revision, catalog: Catalog | None
) -> tuple[TripSpec, TripSpec, int]:
    """What `set` makes of the parent, the parent with its days renumbered, and by how many."""
    asked, base = with_settings(before, revision.set), before
    if shift := 0 if revision.now or plan.now else front_shift(before, asked, revision):
        base = with_front_moved(before, plan, shift, revision)
        asked = with_settings(base, revision.set)
    with faults_under("/set"):
        asked = with_ids(asked, catalog) if revision.set else asked
    asked = with_own_days(asked, base, revision, catalog)
    if not isinstance(revision.set.get("days"), list | tuple):
        asked = with_beds_following(asked, base)
    if not revision.sets("suggest", "places"):
        asked = with_suggestions_for_new_days(asked, before)
    with faults_under("/set"):
        check_dates(asked)
    return asked, base, shift


def _edited(
    before: TripSpec, plan: Itinerary, revision: Revision, catalog: Catalog | None
) -> tuple[TripSpec, Past | None]:
    if revision.now and before.hotels:
        before = sleeping_at(before, chosen_nights(before, plan))
    asked, base, shift = _with_new_settings(before, plan, revision, catalog)
    past = read_past(revision, plan, asked)
    done = past.done_ids if past else set()
    routes = plan.routes if past else following_their_days(plan.routes, before, asked, shift)
    spec = replace(asked, initial_routes=routes)
    spec = with_orders_mended(spec, base, plan, revision)
    if revision.swap_days:
        has_begun = bool(past and past.done)
        first_day = past.now.day + has_begun if past else 1
        spec = with_days_swapped(spec, plan, revision.swap_days, first_day)
    if revision.sets("suggest", "interests", "travelers") and not revision.sets("places"):
        ordered = [id_ for day in spec.each_day for id_ in day.order or ()]
        spec = with_suggestions_renewed(spec, before, plan, {*done, *revision.remove, *ordered})
    if revision.sets("interests"):
        spec = with_suggestions_freed(spec, plan, done)
    twins = twins_of(revision.add, catalog) - {*done, *revision.named_at} if catalog else set()
    replaced = (place.id for place in spec.places if place.suggested and place.id in twins)
    edits = replace(revision, remove=(*revision.remove, *replaced))
    spec = PlaceEdits(edits, done, past.now.day if past else 1).apply(spec)
    _check_count(spec, revision)
    ids = {place.id for place in spec.places}
    spec = without_references(spec, {p.id: p for p in before.places if p.id not in ids}, revision)
    routes = (spec.initial_routes or ())[: len(spec.each_day)]
    kept = tuple(tuple(id_ for id_ in route if id_ in ids) for route in routes)
    spec = replace(
        spec, initial_routes=asked.initial_routes if revision.sets("initial_routes") else kept
    )
    if not revision.sets("keep_days"):
        may_say_so = spec.initial_routes is not None and takes_rules(spec)
        spec = replace(spec, keep_days=may_say_so or None)
    return spec, past


def _check_count(spec: TripSpec, revision: Revision) -> None:
    is_afresh = revision.sets("places") and spec.catalog and pace_of(spec)
    if not (spec.places or spec.suggest or is_afresh):
        detail = "A trip needs at least one place, and this one would have none."
        raise refusal("/remove" if revision.remove else "/add", detail, "required")
    if len(spec.places) > MAX_PLACES:
        raise refusal("/add", f"A trip may have {MAX_PLACES:,} places.", "over_limit")


def _basis(spec: TripSpec, plan: Itinerary, revision: Revision, past: Past | None) -> Basis:
    # A request by the paper's score may not say `keep_days`, but the default search can do it.
    keeps_days = bool(spec.keep_days) or (
        spec.solver.is_default_algorithm and not revision.sets(*ASKS_FOR_ANOTHER_PLAN)
    )
    removed = [*(plan.revision.declined if plan.revision else ()), *revision.remove]
    listed = {place.id for place in spec.places}
    declined = [id_ for id_ in dict.fromkeys(removed) if spec.catalog and id_ not in listed]
    return Basis(
        number=(plan.revision.number if plan.revision else 0) + 1,
        declined=tuple(declined[-MAX_PLACES:]),
        day_of=plan.day_of,
        calendar=calendar_of(plan),
        standing=_standing(plan, revision),
        keeps_days=keeps_days,
        is_brief=keeps_days and not revision.sets("solver"),
        past=past,
        placed=tuple(move.id for move in revision.move if move.position),
        # A whole new list repeats the old demands.
        firm_places=tuple(revision.named_at) if past and not revision.sets("places") else (),
        has_firm_groups=revision.sets("groups"),
        added=tuple(revision.named_at),
    )


def _standing(plan: Itinerary, revision: Revision) -> Result | None:
    has_only_settings = revision == Revision(set=revision.set, keep_webhook=revision.keep_webhook)
    if not (has_only_settings and revision.set and revision.set.keys() <= _LABELS):
        return None
    if not isinstance(plan, Result) or plan.solver.stopped_by in (None, "cancelled"):
        return None
    return None if any(each.code == "rule_broken" for each in plan.warnings) else plan


def _catalog(
    name: str, revision: Revision, declined: tuple[str, ...], find_catalog: FindCatalog
) -> Catalog | None:
    """The spec has the rows that it uses, so a catalog that has gone only lacks new ones."""
    if revision.sets("catalog"):
        catalog = find_catalog(name)
    else:
        catalog = Catalog(name, {})
        with suppress(RequestError):  # It has become unreadable.
            catalog = find_catalog(name) or catalog
    if not (catalog and declined and revision.sets(*_MAY_SUGGEST)):
        return catalog
    return changed(catalog, places={k: v for k, v in catalog.places.items() if k not in declined})


def _keeps_hotels(spec: TripSpec, plan: Itinerary, revision: Revision) -> bool:
    is_new_question = revision.sets("hotels", "max_hotel_changes")
    has_same_days = len(spec.each_day) == len(plan.days)
    return bool(spec.hotels and spec.keep_days and has_same_days and not is_new_question)
