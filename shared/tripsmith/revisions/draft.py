"""A request while it is being revised, with what it takes to blame a fault on the right edit."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from tripsmith.errors import Fault, RequestError
from tripsmith.request.fields import Id
from tripsmith.request.schema import RequestSchema
from tripsmith.request.validation import load
from tripsmith.text import quoted

_ID = Id()
_REQUEST = RequestSchema()
_REQUIRED = {"places": ["any"], "days": 1}
"""Stand-ins, so that only the fields that a patch names are checked."""
_REPLACES = {
    "start_date": ("weekday",),
    "weekday": ("start_date",),
    "hotel": ("hotels", "max_hotel_changes"),
    "hotels": ("hotel",),
    "pace": ("weights", "coverage"),
}
"""Setting a field removes the parent's that cannot stand beside it."""


@dataclass
class Draft:
    """Its values may be the parent's own, so they are replaced and never changed in place."""

    settings: dict[str, Any]
    """The request less its places."""
    places: dict[str, dict[str, Any]]
    patch: dict[str, Any] = field(default_factory=dict)
    edited_at: dict[str, str] = field(default_factory=dict)
    """For each place that the revision names, a pointer to where it does."""
    has_removals: bool = False

    @classmethod
    def of(cls, request: Mapping[str, Any]) -> "Draft":
        settings = {key: value for key, value in request.items() if value is not None}
        return cls(settings, _by_id(settings.pop("places", ())))

    def request(self) -> dict[str, Any]:
        places = [id_ if len(place) == 1 else place for id_, place in self.places.items()]
        return self.settings | {"places": places}

    def days(self) -> list[dict[str, Any]]:
        """A copy, to change and to put back."""
        days = self.settings["days"]
        if not isinstance(days, list | tuple):
            return [{} for _ in range(int(days))]
        return [_without_nulls(day) for day in days]

    def apply_patch(self, patch: dict[str, Any]) -> None:
        self.patch = patch
        for key in (key for key, value in patch.items() if value is not None):
            for replaced in _REPLACES.get(key, ()):
                self.settings.pop(replaced, None)
        patched = merge_patch(self.settings, patch)
        try:
            load(_REQUEST, _REQUIRED | {key: patched.get(key, _REQUIRED.get(key)) for key in patch})
        except RequestError as error:
            raise RequestError(Fault(f"/set{f.pointer}", f.detail) for f in error.errors) from None
        if "days" not in patched:
            raise RequestError([Fault("/set/days", "A trip needs its days.")])
        if "places" in patch:
            entries = patched.pop("places", ())
            _refuse_repeats(entries)
            self.places = _by_id(entries)
            self.edited_at = {id_: f"/set/places/{n}" for n, id_ in enumerate(self.places)}
        self.settings = patched

    def blame(self, fault: Fault, today: int | None = None) -> Fault:
        """A fault of the revised request, with a pointer into the revision."""
        if match := re.fullmatch(r"/places/(\d+)(/.*)?", fault.pointer):
            return self._blame_place(int(match[1]), match[2] or "", fault.detail)
        top = fault.pointer[1:].partition("/")[0]
        if top == "now":
            return fault
        if top in self.patch:
            return Fault(f"/set{fault.pointer}", fault.detail)
        if today and f"{fault.pointer}/".startswith(f"/days/{today - 1}/"):
            return Fault("/now", fault.detail)
        if top == "places" and not self.places:
            pointer = "/remove" if self.has_removals else "/add"
            return Fault(pointer, "A trip needs at least one place, and this one would have none.")
        if top == "places":
            return Fault("/add", f"The revised list of places: {fault.detail}")
        return Fault("", f"The revised request's {fault.pointer or 'body'}: {fault.detail}")

    def _blame_place(self, index: int, rest: str, detail: str) -> Fault:
        ids = list(self.places)
        if index >= len(ids):
            return Fault("", f"A suggested place: {detail}")
        pointer = self.edited_at.get(ids[index])
        if pointer is None:
            where = f", `{rest[1:]}`" if rest else ""
            return Fault("", f"The place {quoted(ids[index])}{where}: {detail}")
        has_field = pointer.startswith(("/add", "/update", "/set")) or rest == "/day"
        return Fault(pointer + rest * has_field, detail)


def merge_patch(target: Any, patch: Any) -> Any:
    """RFC 7386."""
    if not isinstance(patch, Mapping):
        return patch
    merged = dict(target) if isinstance(target, Mapping) else {}
    for key, value in patch.items():
        if value is None:
            merged.pop(key, None)
        else:
            merged[key] = merge_patch(merged.get(key), value)
    return merged


def id_of(entry: Any) -> str:
    """The id of a valid place or end, as resolving reads it. "" for an end that has none."""
    given = entry.get("id") if isinstance(entry, Mapping) else entry
    return "" if given is None else str(_ID.deserialize(given))


def as_object(entry: Any) -> dict[str, Any]:
    return (_without_nulls(entry) if isinstance(entry, Mapping) else {}) | {"id": id_of(entry)}


def _by_id(entries: Any) -> dict[str, dict[str, Any]]:
    return {place["id"]: place for place in map(as_object, entries)}


def _without_nulls(given: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in given.items() if value is not None}


def _refuse_repeats(entries: Any) -> None:
    seen = set()
    for index, id_ in enumerate(map(id_of, entries)):
        if id_ in seen:
            raise RequestError([Fault(f"/set/places/{index}", f"Duplicate id {quoted(id_)}.")])
        seen.add(id_)
