"""From a parent and a revision to the trip that is searched."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from tripsmith.errors import RequestError, refusal
from tripsmith.model.catalog import Catalog
from tripsmith.model.solver import Solver
from tripsmith.model.trip import Notice, Trip
from tripsmith.planning.defaults import pace_of
from tripsmith.planning.resolve import FindCatalog, Submission, resolve_trip, submission
from tripsmith.request.combinations import takes_rules
from tripsmith.request.solver import SolverSchema
from tripsmith.request.validation import load
from tripsmith.revisions.draft import Draft
from tripsmith.revisions.edits import Edits, lengthen_day
from tripsmith.revisions.hotels import with_booked_nights, with_chosen_hotels
from tripsmith.revisions.kept_catalog import kept_catalog, without
from tripsmith.revisions.kept_settings import keep_settings
from tripsmith.revisions.past import Past, read_past
from tripsmith.revisions.plans import Result, days_by_id, routes_of
from tripsmith.revisions.references import forget_places
from tripsmith.revisions.report import declined_ids, notes_for
from tripsmith.revisions.schema import RevisionSchema
from tripsmith.revisions.suggestions import list_suggestions, renew_suggestions
from tripsmith.revisions.under_way import given_way, remainder, with_facts
from tripsmith.travel.osrm import Roads

_ASKS_FOR_ANOTHER_PLAN = frozenset({"keep_days", "initial_routes", "weights", "coverage", "solver"})
_MOST_PLACES_WITHOUT_TIME_LIMIT = 200

_REVISION = RevisionSchema()
_SOLVER = SolverSchema()


@dataclass(frozen=True)
class Parent:
    request: Mapping[str, Any]
    result: Result
    trip: Trip | None = None
    """As it was planned. Without it the catalog is read as it is now."""
    notices: tuple[Notice, ...] = ()
    """What the revision is to say about how it knows the parent."""


@dataclass(frozen=True)
class Prepared:
    request: dict[str, Any]
    """The whole trip as revised: what the next revision starts from."""
    submission: Submission
    notes: dict[str, Any]
    """For `report.revised_result`."""
    is_brief: bool


def read_revision(body: Any) -> dict[str, Any]:
    """Its `add` stays as it was sent, since that goes into a request."""
    revision = load(_REVISION, body)
    return revision | {"add": list(body.get("add") or ())}


def prepare(
    parent: Parent,
    revision: Mapping[str, Any],
    find_catalog: FindCatalog,
    roads: Roads | None,
    root: Path | None,
) -> Prepared:
    """`revision` is from `read_revision`. A RequestError's pointers lead into it."""
    plan, patch = parent.result, revision.get("set", {})
    draft = Draft.of(parent.request)
    draft.settings.pop("webhook", None)
    keep_settings(draft, plan, parent.trip)
    list_suggestions(draft, plan)
    before = replace(draft, settings=dict(draft.settings), places=dict(draft.places))
    if "now" in revision and "hotels" in draft.settings:
        draft = with_chosen_hotels(draft, plan)
    if "now" in revision or "now" in plan:
        patch = with_booked_nights(draft, patch)
    draft.apply_patch(patch)
    past = read_past(revision.get("now"), plan, draft)
    done = past.done_ids if past else set()
    renew_suggestions(draft, days_by_id(plan), {*done, *revision.get("remove", ())})
    edits = Edits(draft, days_by_id(plan), done, past.day if past else 1)
    edits.apply(revision, revision["add"])
    declined = [i for i in declined_ids(plan, revision, draft.settings) if i not in draft.places]

    with _blaming(draft, past):
        if not draft.places and "suggest" not in draft.settings:
            raise refusal("/places", "There are none.")  # A new request would get suggestions.
        catalog = _catalog(draft, before, parent.trip, find_catalog)
        if catalog and draft.patch.keys() & {"suggest", "interests", "places"}:
            catalog = without(catalog, declined)
        gone = {id_: place for id_, place in before.places.items() if id_ not in draft.places}
        forget_places(draft, gone, catalog)
        _start_from_plan(draft, routes_of(plan), edits.day_of)
        planner = _Planner(draft, plan, past, catalog, roads, root)
        if (remedy := revision.get("remedy", {})).keys() & {
            "add_minutes",
            "end_time",
            "max_busy_minutes",
        }:
            planner.lengthen_day(remedy)
        loaded, whole, past, accepted = planner.resolve(parent.notices)
    notes = notes_for(plan, past, whole, declined)
    if past and (_asked_for(draft) or "groups" in patch):
        notes["has_demands"] = True
    is_brief = "solver" not in patch and "time_limit_seconds" not in loaded.get("solver", {})
    return Prepared(draft.request(), accepted, notes, is_brief and _keeps_days(draft))


@contextmanager
def _blaming(draft: Draft, past: Past | None) -> Iterator[None]:
    try:
        yield
    except RequestError as error:
        faults = [draft.blame(fault, past.day if past else None) for fault in error.errors]
        raise RequestError(faults, error.code) from None


def _catalog(
    draft: Draft, before: Draft, trip: Trip | None, find_catalog: FindCatalog
) -> Catalog | None:
    """To set `catalog`, even to the same name, is to ask for its rows as they are now."""
    if (name := draft.settings.get("catalog")) is None:
        return None
    if trip is None or "catalog" in draft.patch:
        return find_catalog(name)
    current = None
    with suppress(RequestError):  # It has become unreadable.
        current = find_catalog(name)
    return kept_catalog(before, trip, current)


def _start_from_plan(draft: Draft, routes: list[list[str]], day_of: Mapping[str, int]) -> None:
    settings = draft.settings
    if "initial_routes" not in draft.patch:
        kept = day_of.keys() & draft.places.keys()
        routes = routes[: len(draft.days())]
        settings["initial_routes"] = [[id_ for id_ in route if id_ in kept] for route in routes]
    if "keep_days" not in draft.patch:
        settings.pop("keep_days", None)
        if "initial_routes" in settings and takes_rules(_search_settings(draft)):
            settings["keep_days"] = True


def _search_settings(draft: Draft) -> dict[str, Any]:
    """As a loaded request has them: a choice may be written in any letter case."""
    words = {k: v.lower() for k, v in draft.settings.items() if k == "coverage"}
    words |= {"pace": pace} if (pace := pace_of(draft.settings)) else {}
    return words | {"solver": load(_SOLVER, draft.settings.get("solver", {}))}


def _keeps_days(draft: Draft) -> bool:
    """A request by the paper's score may not say `keep_days`, but the default search can do it."""
    if draft.settings.get("keep_days"):
        return True
    algorithm = _search_settings(draft)["solver"].get("algorithm", Solver.algorithm)
    return algorithm == Solver.algorithm and not draft.patch.keys() & _ASKS_FOR_ANOTHER_PLAN


@dataclass(frozen=True)
class _Planner:
    """Resolves the draft with what holds for this search alone, and is not kept in the request."""

    draft: Draft
    plan: Result
    past: Past | None
    catalog: Catalog | None
    roads: Roads | None
    root: Path | None

    def lengthen_day(self, remedy: Mapping[str, Any]) -> None:
        _, trip = self._trip(self.draft)
        lengthen_day(self.draft, remedy, trip.days[remedy["day"] - 1])

    def resolve(
        self, notices: tuple[Notice, ...]
    ) -> tuple[dict[str, Any], Trip, Past | None, Submission]:
        """The request as loaded, the whole trip, its past, and what is left to search."""
        if self._keeps_hotels():
            # An edit that cannot be made from the same hotels may be possible from others.
            with suppress(RequestError):
                return self._resolve(with_chosen_hotels(self.draft, self.plan), notices)
        return self._resolve(self.draft, notices)

    def _keeps_hotels(self) -> bool:
        settings, patch = self.draft.settings, self.draft.patch
        is_same_question = not patch.keys() & {"hotels", "max_hotel_changes"}
        has_same_days = len(self.draft.days()) == len(self.plan["days"])
        has_same_ends = "days" not in patch or not any(
            day.keys() & {"from", "to", "open_end"} for day in self.draft.days()
        )
        is_kept = "hotels" in settings and settings.get("keep_days")
        return bool(is_kept and is_same_question and has_same_days and has_same_ends)

    def _resolve(
        self, draft: Draft, notices: tuple[Notice, ...]
    ) -> tuple[dict[str, Any], Trip, Past | None, Submission]:
        loaded, whole = self._trip(draft)
        trip = replace(whole, notices=[*notices, *whole.notices])
        if self.past is None:
            return loaded, whole, None, submission(loaded, trip, self.roads)
        past = with_facts(self.past, whole)
        trip = remainder(trip, past)
        while True:  # Each round gives up a demand, or raises.
            try:
                return loaded, whole, past, submission(loaded, trip, self.roads)
            except RequestError as error:
                pointers = [fault.pointer for fault in error.errors]
                if "groups" in draft.patch:
                    pointers = [each for each in pointers if not each.startswith("/groups/")]
                eased = given_way(trip, pointers, past.day - 1, _asked_for(draft))
                if eased is trip:
                    raise
                trip = eased

    def _trip(self, draft: Draft) -> tuple[dict[str, Any], Trip]:
        request = draft.request()
        if self.past and self.past.position:
            request["days"] = draft.days()
            request["days"][self.past.day - 1]["from"] = self.past.position
        keeps_days = _keeps_days(draft)
        if keeps_days and "solver" not in draft.patch:
            request["solver"] = _brief_solver(draft)
        loaded, trip = resolve_trip(request, lambda _: self.catalog, self.root)
        return loaded, replace(trip, keep_days=keeps_days)


def _asked_for(draft: Draft) -> Collection[str]:
    """The places whose demands are this very revision's. A whole new list repeats the old ones."""
    return () if "places" in draft.patch else draft.edited_at.keys()


def _brief_solver(draft: Draft) -> dict[str, Any]:
    """The parent's long search need not be repeated. On a large trip its time limit is a cap."""
    solver = dict(draft.settings.get("solver", {}))
    solver["parameters"] = {}
    if len(draft.places) <= _MOST_PLACES_WITHOUT_TIME_LIMIT:
        solver.pop("time_limit_seconds", None)
    return solver
