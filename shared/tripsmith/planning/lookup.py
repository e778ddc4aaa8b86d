"""What a catalog says of a trip's places and ends. What was looked up before stays as it was."""

import json
from collections.abc import Collection, Iterator, Mapping
from functools import lru_cache
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

import numpy as np

from tripsmith.errors import Faults, RequestError
from tripsmith.limits import MAX_TAG_CHARACTERS
from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Notice, Trip, road_mode
from tripsmith.regions.as_read import entries_of_catalog, guessed_fields
from tripsmith.regions.search import nearest_id
from tripsmith.request.matrix import LEAST_SHARED_ROWS, Matrix, Table, legs_among
from tripsmith.request.schema import PLACE_KEYS, read_place
from tripsmith.request.spec import LocationSpec, PlaceSpec, TripSpec
from tripsmith.text import quoted, suggestion
from tripsmith.travel.estimate import coordinates, distance_km
from tripsmith.travel.known import UNKNOWN

Spec = TypeVar("Spec", bound=TripSpec)

_MOST_IDS_COMPARED = 2_000
_MOVED_KM = 0.5

_tables: WeakKeyDictionary[Catalog, Table] = WeakKeyDictionary()


def looked_up(spec: Spec, catalog: Catalog | None) -> Spec:
    if catalog is None:
        return spec
    kept, entries, faults = spec.facts, entries_of_catalog(catalog), Faults()
    places, ends, guessed = {}, dict(kept.ends), {}
    for index, id_ in enumerate(place.id for place in spec.all_places):
        if id_ in kept.places:
            places[id_], guessed[id_] = kept.places[id_], kept.guessed.get(id_, ())
        elif row := catalog.places.get(id_):
            places[id_] = _row(row, f"/places/{index}", faults)
            guessed[id_] = guessed_fields(entries.get(id_), row)
    spec = spec.with_facts(places=places)  # A row may say where its visit ends.
    for pointer, id_ in ((pointer, end.id or "") for pointer, end in spec.ends.items()):
        if id_ not in ends and (row := catalog.hotels.get(id_) or catalog.places.get(id_)):
            found = _row(row, pointer, faults)
            ends[id_] = LocationSpec(id=id_, name=found.name, lat=found.lat, lon=found.lon)
    faults.raise_any()
    named = [*(p.id for p in spec.all_places), *(end.id or "" for end in spec.ends.values()), *ends]
    return spec.with_facts(
        ends=ends,
        guessed={id_: fields for id_, fields in guessed.items() if fields},
        legs=_legs(list(dict.fromkeys(named)), catalog, kept.legs),
    )


def _row(row: Mapping[str, Any], pointer: str, faults: Faults) -> PlaceSpec:
    given = {key: row[key] for key in row if key in PLACE_KEYS}
    if "tags" in given:  # Catalogs of format 1 may hold tags of any length.
        given["tags"] = [tag[:MAX_TAG_CHARACTERS] for tag in given["tags"]]
    try:
        return _loaded_row(json.dumps(given))
    except RequestError as error:
        fault = error.errors[0]
        faults.add(pointer, f"The catalog's `{fault.pointer[1:]}`: {fault.detail}", "unreadable")
        return PlaceSpec(id=row["id"])


@lru_cache(maxsize=4096)
def _loaded_row(row_json: str) -> PlaceSpec:
    """Requests name the same rows again and again, and validating them is most of the work."""
    return read_place(json.loads(row_json))


def _legs(ids: list[str], catalog: Catalog, kept: Matrix | None) -> Matrix | None:
    """A large trip refers to the catalog's whole table, so that its jobs can share that."""
    whole = None
    if catalog.travel_seconds is not None:
        if catalog not in _tables:
            _tables[catalog] = Table.of(catalog.travel_seconds, blank=UNKNOWN)
        row_of = {id_: catalog.matrix_ids[id_] for id_ in ids if id_ in catalog.matrix_ids}
        whole = Matrix(ids=tuple(row_of), seconds=_tables[catalog], rows=tuple(row_of.values()))
    timed = {id_ for matrix in (whole, kept) if matrix for id_ in matrix.ids}
    if not (ids := [id_ for id_ in ids if id_ in timed]):
        return None
    cells = legs_among(ids, (whole, kept))
    if len(ids) >= LEAST_SHARED_ROWS and np.array_equal(cells, legs_among(ids, [whole])):
        return whole
    return Matrix(ids=tuple(ids), seconds=Table(cells))


def why_unknown(spec: TripSpec, catalog: Catalog | None, id_: str) -> str:
    rows: Collection[str] = {**catalog.places, **catalog.hotels} if catalog else {}
    names = [*rows, *(spec.travel.matrix.ids if spec.travel.matrix else ())]
    # Numbers that look alike are no more likely to be meant than any others.
    hint = "" if id_.isdigit() or len(names) > _MOST_IDS_COMPARED else suggestion(id_, names)
    if catalog is None:
        return (
            f"{quoted(id_)} needs `lat` and `lon`, a row in `travel.matrix` or a `catalog`.{hint}"
        )
    is_worth_a_search = not id_.isdigit() and (catalog.region or not hint)
    if is_worth_a_search and (nearest := nearest_id(catalog, id_, rows)):
        hint = f" Did you mean {quoted(nearest)}?"
    return (
        f"Unknown id {quoted(id_)}: it is not in the catalog {quoted(catalog.name)}, and has no "
        f"`lat` and `lon`.{hint}"
    )


def catalog_notices(spec: TripSpec, trip: Trip) -> Iterator[Notice]:
    """Where the catalog's times are used although the request suggests that they do not apply."""
    facts, own = spec.facts, spec.travel.matrix
    ids = set(facts.legs.ids if facts.legs else ()) - set(own.ids if own else ())
    timed = [node for node in trip.nodes if node.id in ids]
    if timed and not facts.region and road_mode(trip.travel_mode) != "car":
        yield Notice(
            "catalog_times_used",
            "Between the catalog's places its own travel times are used as they are, whatever "
            f'`travel.mode` says. If they are not for "{trip.travel_mode}", send `travel.matrix`.',
        )
    rows = [facts.places.get(n.id) or facts.ends.get(n.id) or LocationSpec() for n in timed]
    listed = coordinates(rows)
    if moved := np.flatnonzero(distance_km(coordinates(timed), listed) > _MOVED_KM).tolist():
        message = (
            "the coordinates are not the catalog's, but its travel times are still used. "
            "Use an id of your own for a different place."
        )
        yield Notice.about([timed[index] for index in moved], "catalog_times_used", message)
