"""Names into ids, before anything else reads a request or a revision.

Text that is an id stays. So does text with no one clear match, which is refused where ids are.
"""

from collections.abc import Callable
from itertools import count
from typing import Any, TypeVar, cast

from msgspec.structs import asdict, replace

from tripsmith.errors import refusal
from tripsmith.model.catalog import Catalog
from tripsmith.model.names import folded
from tripsmith.regions.matching import clear_match
from tripsmith.request.defaults import breaks_on
from tripsmith.request.matrix import Matrix
from tripsmith.request.place_fields import Hours
from tripsmith.request.spec import Facts, LocationSpec, PlaceSpec, TripSpec
from tripsmith.shapes import Shape
from tripsmith.types import CatalogPlace

S = TypeVar("S", bound=Shape)
Spec = TypeVar("Spec", bound=TripSpec)

_ID_FIELDS = frozenset(
    {"after", "places", "order", "initial_routes", "routes", "nights"}
    | {"id", "remove", "drop", "done", "update"}
)
_PLAIN = (str, int, float, Hours)
_LONGEST_MADE_ID = 200


def with_ids(spec: Spec, catalog: Catalog | None) -> Spec:
    if catalog and catalog.wanted and not spec.places and not spec.facts.suggested:
        spec = replace(spec, places=tuple(PlaceSpec(id=id_) for id_ in catalog.wanted))
    return in_terms_of(spec, catalog, spec)


def in_terms_of(spec: TripSpec, catalog: Catalog | None, part: S) -> S:
    """`part` is the spec itself, or a revision of it."""
    names, key = _Names(spec, catalog), "places" if isinstance(part, TripSpec) else "add"
    places = getattr(part, key)
    for index, place in enumerate(places):
        if not (place.id or place.name):
            raise refusal(f"/{key}/{index}/id", "Required, unless it has a `name`.", "required")
    part = replace(part, **{key: tuple(map(names.described, places))})
    return cast(S, _changed(part, "", names.referred_to))


def _changed(value: Any, key: str, change: Callable[[Any, str], Any]) -> Any:
    """With `change` applied to each location and each text in it, and the name of its field."""
    if isinstance(value, str):
        return change(value, key)
    if isinstance(value, tuple):
        return tuple(_changed(each, key, change) for each in value)
    if isinstance(value, dict) and key == "update":
        return {name: _changed(each, name, change) for name, each in value.items()}
    if isinstance(value, list):
        return [_changed(each, key, change) for each in value]
    if not isinstance(value, Shape) or isinstance(value, (Facts, Matrix)):
        return value
    is_location = isinstance(value, LocationSpec)
    fields = {
        name: _changed(each, name, change)
        for name, each in asdict(value).items()
        if each and (name in _ID_FIELDS or not isinstance(each, _PLAIN))
        if not (is_location and name == "id")
    }
    value = replace(value, **fields) if fields else value
    return change(value, key) if is_location else value


class _Names:
    def __init__(self, spec: TripSpec, catalog: Catalog | None) -> None:
        self._catalog = catalog or Catalog("", {})
        self._own: dict[str, CatalogPlace] = {}
        self._listed: Catalog | None = None
        matrix = spec.travel.matrix
        self._has_matrix = matrix is not None
        self._ids = {*spec.facts.places, *spec.facts.ends, *(matrix.ids if matrix else ())}
        self._break_names = {each.title for day in spec.each_day for each in breaks_on(spec, day)}
        ends = (end for end in spec.ends.values() if end.name and end.lat is not None)
        self._ends_by_name = {folded(str(end.name)): end for end in ends}
        self._moved = {
            each.place["id"]: each.candidates[0]["id"]
            for each in self._catalog.matches
            if each.status == "found"
        }
        for each in (*map(spec.in_full, spec.all_places), *spec.ends.values()):
            if each.id and (each.lat is not None or each.id in self._ids):
                self._add(each.id, each.name)

    def described(self, spot: PlaceSpec) -> PlaceSpec:
        """A place with a position and no id gets its name for one, numbered if that is taken."""
        if spot.id or not spot.name:
            return spot
        stem = spot.name[:_LONGEST_MADE_ID]
        if spot.lat is None:
            return replace(spot, id=stem)
        ids = (f"{stem} ({number})" if number > 1 else stem for number in count(1))
        id_ = next(each for each in ids if not self._is_id(each))
        self._add(id_, spot.name)
        return replace(spot, id=id_)

    def referred_to(self, value: Any, key: str) -> Any:
        if isinstance(value, str):
            is_id = key in _ID_FIELDS and not (key == "done" and value in self._break_names)
            return self._id_of(value, is_hotel=key == "nights") if is_id else value
        text = value.id or (None if self._has_matrix else value.name)
        if value.lat is not None or not text:
            return value
        is_end = type(value) is LocationSpec and not self._is_id(text)
        if is_end and folded(text) in self._ends_by_name:
            return self._ends_by_name[folded(text)]
        id_ = self._id_of(
            text, not isinstance(value, PlaceSpec), is_listing=key in ("places", "add")
        )
        return replace(value, id=id_) if self._is_id(id_) else value

    def _id_of(self, text: str, is_hotel: bool, is_listing: bool = False) -> str:
        """Of the trip's own, unless it is being added to them; or else of the catalog's."""
        if self._is_id(text):
            return text
        if text in self._moved or text.isdigit():
            return str(self._moved.get(text, text))
        self._listed = self._listed or Catalog("", dict(self._own))
        sources = [self._listed, self._catalog]
        for source in reversed(sources) if is_listing or is_hotel else sources:
            if row := clear_match(source, text, is_hotel=is_hotel):
                return str(row["id"])
        return text

    def _is_id(self, text: str) -> bool:
        known = (self._ids, self._own, self._catalog.places, self._catalog.hotels)
        return any(text in ids for ids in known)

    def _add(self, id_: str, name: str | None) -> None:
        self._own[id_] = {"id": id_, "name": name or id_}
