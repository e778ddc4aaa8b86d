"""The catalog as the parent saw it, whatever has become of it since.

The parent's places, hotels and legs come from its stored trip. Only what is new is looked up.
"""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from tripsmith.errors import Faults
from tripsmith.limits import MAX_DAYS
from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Place, Trip
from tripsmith.regions.search import nearest_id
from tripsmith.request.combinations import PLACE_RULES
from tripsmith.request.places import Lookup, read_place
from tripsmith.revisions.draft import Draft, as_object, id_of
from tripsmith.revisions.plans import as_location
from tripsmith.text import brief_clock
from tripsmith.travel.known import UNKNOWN

_BOOKING = frozenset({"must_visit", "day", "at"})
_AS_STORED = ("name", "lat", "lon", "opening_hours", "rating", "cost", "priority", "popularity")
_CARRIED = ("note", "url", "metadata", "when")


def kept_catalog(parent: Draft, trip: Trip, current: Catalog | None) -> Catalog:
    """`parent` is the parent's request, which names a catalog.

    If nothing that it used has changed, this is `current` itself, which has its index at hand.
    """
    kept = current or Catalog(parent.settings["catalog"], {})
    places = {}
    for place in trip.places:
        own = parent.places.get(place.id, {})
        overridden = own.keys() | (_BOOKING if own.keys() & _BOOKING else set())
        facts = {k: value for k, value in _fields(place, trip).items() if k not in overridden}
        if not _still_says(kept, place.id, facts, trip):
            places[place.id] = _row(place.id, facts, kept.places.get(place.id, {}))
    looked_up, rows = set(_ends_by_id_alone(parent)), kept.places | kept.hotels
    hotels = {
        end.id: location
        for end in trip.ends
        if end.id in looked_up
        and (location := as_location(vars(end))) != as_location(rows.get(end.id, {}))
    }
    if places or hotels:
        kept = replace(kept, places=kept.places | places, hotels=kept.hotels | hotels)
    own_matrix = (parent.settings.get("travel") or {}).get("matrix") or {}
    return _with_legs(kept, trip, set(map(id_of, own_matrix.get("ids", ()))))


def without(catalog: Catalog, ids: Collection[str]) -> Catalog:
    if not ids:
        return catalog
    return replace(catalog, places={k: row for k, row in catalog.places.items() if k not in ids})


def _still_says(catalog: Catalog, id_: str, facts: Mapping[str, Any], trip: Trip) -> bool:
    if id_ not in catalog.places:
        return False
    [row] = Lookup(catalog, (), Faults(), nearest_id).places([id_], MAX_DAYS)
    now = _fields(read_place(row), trip)
    now |= {key: row.get(key) for key in PLACE_RULES}
    now["meal"] = [now["meal"]] if isinstance(now["meal"], str) else now["meal"]
    now["entry_times"] = now["entry_times"] and list(map(brief_clock, now["entry_times"]))
    return all(value == now[key] for key, value in _known(facts).items())


def _row(id_: str, facts: Mapping[str, Any], current: Mapping[str, Any]) -> dict[str, Any]:
    return {
        key: value
        for key, value in {**current, **_known(facts), "id": id_}.items()
        if value is not None
    }


def _known(facts: Mapping[str, Any]) -> dict[str, Any]:
    """A trip lacks the rules that it could not use, so their absence tells nothing."""
    return {key: value for key, value in facts.items() if value or key not in PLACE_RULES}


def _fields(place: Place, trip: Trip) -> dict[str, Any]:
    """A place in a request's own words."""
    is_booked = place.booked_day is not None or place.booked_at is not None
    return {key: getattr(place, key) for key in (*_AS_STORED, *_CARRIED)} | {
        "visit_minutes": place.visit_seconds / 60,
        "must_visit": (place.must_visit and not is_booked) or None,
        "day": None if place.booked_day is None else place.booked_day + 1,
        "at": None if place.booked_at is None else brief_clock(place.booked_at),
        "tags": list(place.tags) or None,
        "last_entry_minutes": place.last_entry_seconds / 60 or None,
        "meal": list(place.meal) or None,
        "entry_times": list(map(brief_clock, place.entry_times)) or None,
        "on_days": [day + 1 for day in place.on_days or ()] or None,
        "after": [trip.places[index].id for index in place.after] or None,
    }


def _ends_by_id_alone(request: Draft) -> Iterator[str]:
    ends = [request.settings.get("hotel"), *request.settings.get("hotels", ())]
    ends += [day.get(side) for day in request.days() for side in ("from", "to")]
    yield from (end["id"] for end in map(as_object, ends) if end["id"] and "lat" not in end)


def _with_legs(catalog: Catalog, trip: Trip, own_ids: Collection[str]) -> Catalog:
    """Legs that the request's own matrix gave are not the catalog's."""
    if trip.known_seconds is None:
        return catalog
    ids = [node.id for node in trip.nodes]
    is_own = np.array([id_ in own_ids for id_ in ids])
    is_kept = (trip.known_seconds != UNKNOWN) & ~np.outer(is_own, is_own)
    np.fill_diagonal(is_kept, False)
    timed = np.flatnonzero(is_kept.any(axis=0) | is_kept.any(axis=1))
    current = np.empty((0, 0)) if catalog.travel_seconds is None else catalog.travel_seconds
    missing = dict.fromkeys(ids[node] for node in timed if ids[node] not in catalog.matrix_ids)
    row_of = catalog.matrix_ids | {id_: len(current) + n for n, id_ in enumerate(missing)}
    rows = np.array([row_of.get(id_, -1) for id_ in ids])
    origins, destinations = np.nonzero(is_kept)
    cells, legs = (rows[origins], rows[destinations]), trip.known_seconds[origins, destinations]
    if not missing and np.array_equal(np.rint(current[cells]), legs):
        return catalog
    seconds = np.pad(current, (0, len(missing)), constant_values=np.nan)
    seconds[cells] = legs
    return replace(catalog, matrix_ids=row_of, travel_seconds=seconds)
