"""The places and the days' ends, looked up in the catalog and checked against each other."""

import json
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from tripsmith.errors import Faults, RequestError
from tripsmith.limits import MAX_TAG_CHARACTERS
from tripsmith.model.catalog import Catalog
from tripsmith.model.trip import Location, Place
from tripsmith.request.schema import PlaceSchema
from tripsmith.request.validation import load
from tripsmith.text import quoted, suggestion

Given = str | dict[str, Any]
"""A place or a day's end as the request has it: an id or an object."""

NearestId = Callable[[Catalog, str, Collection[str]], str | None]
"""Which of a catalog's ids, among those given, was probably meant."""

_ROW_SCHEMA = PlaceSchema()
_MOST_IDS_COMPARED = 2_000


@dataclass(frozen=True)
class Ends:
    """`node_at` maps each pointer, such as `/days/0/to`, to an index of `locations`."""

    locations: list[Location]
    pointers: list[str]
    node_at: dict[str, int]


class Lookup:
    """Resolves ids. Faults are gathered in `faults`, and a stand-in is returned meanwhile."""

    def __init__(
        self,
        catalog: Catalog | None,
        matrix_ids: Collection[str],
        faults: Faults,
        nearest_id: NearestId,
    ):
        self._nearest_id = nearest_id
        self._catalog = catalog
        self._matrix_ids = matrix_ids
        self._faults = faults

    def places(self, entries: list[Given], day_count: int) -> list[dict[str, Any]]:
        """Each place's fields: the catalog's, under the request's own."""
        rows = self._catalog.places if self._catalog else {}
        first_at: dict[str, int] = {}
        places = []
        for index, entry in enumerate(entries):
            pointer = f"/places/{index}"
            place = self._fields(entry, rows, pointer)
            if (first := first_at.setdefault(place["id"], index)) != index:
                self._faults.add(
                    pointer if isinstance(entry, str) else f"{pointer}/id",
                    f"Duplicate id {quoted(place['id'])}: it is also /places/{first}. "
                    "To visit a place twice, give it two ids.",
                )
            if place.get("day", 1) > day_count:
                self._faults.add(f"{pointer}/day", f"The trip's last day is day {day_count}.")
            places.append(place)
        return places

    def ends(self, entries: Mapping[str, Given], places: list[Place]) -> Ends:
        """An end that is described once can be named by its id everywhere else."""
        rows = {**self._catalog.places, **self._catalog.hotels} if self._catalog else {}
        described = {place.id: _location(vars(place)) for place in places}
        by_id: dict[str, Location] = {}
        found: dict[str, Location] = {}
        for pointer, entry in sorted(entries.items(), key=lambda item: _is_only_id(item[1])):
            if isinstance(entry, dict) and "id" not in entry:
                entry = entry | {"id": _made_up_id(entry, pointer, by_id, {*described, *rows})}
            id_ = entry if isinstance(entry, str) else entry["id"]
            if _is_only_id(entry) and id_ in by_id:
                end = by_id[id_]
            elif _is_only_id(entry) and id_ in described and id_ not in rows:
                end = described[id_]
            else:
                end = _location(self._fields(entry, rows, pointer))
            # A catalog may number its hotels and its places separately.
            namesake = by_id.get(id_) or (None if id_ in rows else described.get(id_))
            if namesake and end.lat is not None and end.spot != namesake.spot:
                detail = f"The id {quoted(id_)} is also used for somewhere else."
                self._faults.add(f"{pointer}/id", detail)
            found[pointer] = by_id.setdefault(id_, end)
        locations = list(dict.fromkeys(found[pointer] for pointer in entries))
        node_at = {pointer: locations.index(found[pointer]) for pointer in entries}
        pointers = [next(at for at in found if found[at] == end) for end in locations]
        return Ends(locations, pointers, node_at)

    def _fields(
        self, entry: Given, rows: Mapping[str, Mapping[str, Any]], pointer: str
    ) -> dict[str, Any]:
        own = {"id": entry} if isinstance(entry, str) else entry
        id_ = own["id"]
        merged = self._row(rows[id_], pointer) | own if id_ in rows else own
        if ("lat" in merged) != ("lon" in merged):
            missing = "lon" if "lat" in merged else "lat"
            self._faults.add(f"{pointer}/{missing}", "`lat` and `lon` must be given together.")
        elif id_ not in rows and "lat" not in merged and id_ not in self._matrix_ids:
            self._faults.add(pointer, self._unknown(id_, rows))
        return merged

    def _row(self, row: Mapping[str, Any], pointer: str) -> dict[str, Any]:
        given = {key: row[key] for key in row if key in _ROW_SCHEMA.fields}
        if "tags" in given:  # Catalogs of format 1 may hold tags of any length.
            given["tags"] = [tag[:MAX_TAG_CHARACTERS] for tag in given["tags"]]
        try:
            return _loaded_row(json.dumps(given))
        except RequestError as error:
            fault = error.errors[0]
            self._faults.add(pointer, f"The catalog's `{fault.pointer[1:]}`: {fault.detail}")
            return {}

    def _unknown(self, id_: str, rows: Collection[str]) -> str:
        names = [*rows, *self._matrix_ids]
        # Numbers that look alike are no more likely to be meant than any others.
        hint = "" if id_.isdigit() or len(names) > _MOST_IDS_COMPARED else suggestion(id_, names)
        if self._catalog:
            is_worth_a_search = not id_.isdigit() and (self._catalog.region or not hint)
            if is_worth_a_search and (nearest := self._nearest_id(self._catalog, id_, rows)):
                hint = f" Did you mean {quoted(nearest)}?"
            return (
                f"Unknown id {quoted(id_)}: it is not in the catalog "
                f"{quoted(self._catalog.name)}, and has no `lat` and `lon`.{hint}"
            )
        return (
            f"{quoted(id_)} needs `lat` and `lon`, a row in `travel.matrix` or a `catalog`.{hint}"
        )


@lru_cache(maxsize=4096)
def _loaded_row(row_json: str) -> dict[str, Any]:
    """Requests name the same rows again and again, and validating them is most of the work."""
    return load(_ROW_SCHEMA, json.loads(row_json))


def _is_only_id(entry: Given) -> bool:
    return isinstance(entry, str) or entry.keys() == {"id"}


def _made_up_id(
    entry: dict[str, Any], pointer: str, ends: Mapping[str, Location], taken: Collection[str]
) -> str:
    """The id of an equal end if there is one, so that going from one to the other is no ride."""
    for end in ends.values():
        is_same_spot = end.spot == (entry.get("lat"), entry.get("lon"))
        if is_same_spot and entry.get("name", end.name) == end.name:
            return end.id
    _, *path = pointer.split("/")
    id_ = "hotel"
    if len(path) > 1:
        number = int(path[1]) + 1
        id_ = f"hotel-{number}" if path[0] == "hotels" else f"day-{number}-{path[2]}"
    while id_ in ends or id_ in taken:
        id_ += "'"
    return id_


def _location(given: Mapping[str, Any]) -> Location:
    name = given.get("name") or given["id"]
    return Location(given["id"], name, given.get("lat"), given.get("lon"))


def read_place(given: Mapping[str, Any]) -> Place:
    """All but the rules of `place_rules`, which need the rest of the trip."""
    as_given = ("opening_hours", "rating", "cost", "priority", "popularity", "url", "metadata")
    return Place(
        **vars(_location(given)),
        **{key: given[key] for key in as_given if key in given},
        visit_seconds=round(given.get("visit_minutes", Place.visit_seconds / 60) * 60),
        must_visit=given.get("must_visit", False) or "day" in given or "at" in given,
        booked_day=given["day"] - 1 if "day" in given else None,
        booked_at=given.get("at"),
        suggested=given.get("suggested", False),
        guessed=() if "visit_minutes" in given else ("visit_minutes",),
        note=given.get("note") or None,
        tags=tuple(dict.fromkeys(given.get("tags", ()))),
        last_entry_seconds=round(given.get("last_entry_minutes", 0) * 60),
    )


def not_a_place(id_: str, known: Collection[str]) -> str:
    hint = "" if id_.isdigit() else suggestion(id_, known)
    return f"{quoted(id_)} is not one of the request's `places`.{hint}"
