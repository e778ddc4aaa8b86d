"""Each place's own rules: its meal, its time of day, its days and what it comes after.

A catalog is written for any trip, so what its row says and this trip cannot use is passed over. The
same from the request itself is a mistake, and refused.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from tripsmith.errors import Faults
from tripsmith.hours.when import SUN_WORDS
from tripsmith.limits import MAX_ENTRY_TIMES_IN_ALL
from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Notice, Place, Trip
from tripsmith.request.breaks import break_name
from tripsmith.request.combinations import PLACE_RULES, takes_rules
from tripsmith.request.days import given_days
from tripsmith.request.places import not_a_place, read_place
from tripsmith.text import listed, quoted, suggestion


def places_with_rules(
    request: Mapping[str, Any], place_fields: list[dict[str, Any]], faults: Faults
) -> tuple[list[Place], list[Notice]]:
    """`place_fields` are those of `Lookup.places`."""
    reader = _RuleReader(request, place_fields)
    places, ignored = [], []
    for index, (entry, fields) in enumerate(zip(request["places"], place_fields, strict=True)):
        place = read_place(fields)
        own = entry.keys() if isinstance(entry, dict) else ()
        for key in (key for key in PLACE_RULES if fields.get(key)):
            if key not in own and not takes_rules(request):
                ignored.append(place)
                continue
            mistakes: list[tuple[str, str]] = []
            place = replace(place, **{key: getattr(reader, key)(fields, mistakes)})
            for part, detail in mistakes if key in own else ():
                faults.add(f"/places/{index}/{key}{part}", detail)
        places.append(place)
    if sum(len(place.entry_times) for place in places) > MAX_ENTRY_TIMES_IN_ALL:
        faults.add("/places", f"There may be {MAX_ENTRY_TIMES_IN_ALL:,} `entry_times` in all.")
    if not ignored:
        return places, []
    message = (
        "the catalog's rules for when to visit are not kept, since they need a `pace` or "
        '`coverage: "most"`, with the default algorithm.'
    )
    by_id = {place.id: place for place in ignored}
    return places, [Notice.about(list(by_id.values()), "catalog_rules_ignored", message)]


def interest_notices(trip: Trip) -> Iterator[Notice]:
    if not trip.interests:
        return
    tags = {tag_key(tag) for place in trip.places for tag in place.tags}
    if unknown := [tag for tag in trip.interests if tag not in tags]:
        yield Notice(
            "interest_unused",
            f"No place has the tag {listed(list(map(quoted, unknown)))}, so that interest changes "
            f"nothing.{suggestion(unknown[0], sorted(tags)[:2_000])}",
        )


_Mistakes = list[tuple[str, str]]
"""The rest of a pointer, after the field's name, and what is wrong there."""


class _RuleReader:
    """A method for each of `PLACE_RULES` gives what can be used of it, and notes the rest."""

    def __init__(self, request: Mapping[str, Any], place_fields: list[dict[str, Any]]) -> None:
        days = given_days(request)
        self._day_count = len(days)
        self._has_date = "start_date" in request
        self._index_of = {fields["id"]: index for index, fields in enumerate(place_fields)}
        breaks = (each for day in days for each in day.get("breaks", request.get("breaks", [])))
        self._break_names = list(dict.fromkeys(map(break_name, breaks)))

    def meal(self, fields: Mapping[str, Any], mistakes: _Mistakes) -> tuple[str, ...]:
        is_list = isinstance(fields["meal"], list)
        known = self._break_names
        names = []
        for position, name in enumerate(fields["meal"] if is_list else [fields["meal"]]):
            found = [each for each in known if tag_key(each) == tag_key(name)]
            names += found
            if not found:
                others = f"This trip has {listed(list(map(quoted, known)))}." if known else ""
                detail = f"No break is named {quoted(name)}. {others or 'Add it to `breaks`.'}"
                mistakes.append((f"/{position}" if is_list else "", detail))
        return tuple(dict.fromkeys(names))

    def when(self, fields: Mapping[str, Any], mistakes: _Mistakes) -> str | None:
        when: str = fields["when"]
        if when in SUN_WORDS and not (self._has_date and "lat" in fields):
            mistakes.append(("", f"{quoted(when)} needs `lat`, `lon` and a `start_date`."))
            return when if when == "daylight" else None
        return when

    def entry_times(self, fields: Mapping[str, Any], mistakes: _Mistakes) -> tuple[int, ...]:
        return tuple(sorted(set(fields["entry_times"])))

    def on_days(self, fields: Mapping[str, Any], mistakes: _Mistakes) -> tuple[int, ...]:
        for position, day in enumerate(fields["on_days"]):
            if day > self._day_count:
                mistakes.append((f"/{position}", f"The trip's last day is day {self._day_count}."))
        return tuple(sorted({day - 1 for day in fields["on_days"] if day <= self._day_count}))

    def after(self, fields: Mapping[str, Any], mistakes: _Mistakes) -> tuple[int, ...]:
        ids, index_of = fields["after"], self._index_of
        for position, id_ in enumerate(ids):
            if id_ == fields["id"]:
                mistakes.append((f"/{position}", "A place cannot come after itself."))
            elif id_ not in index_of:
                mistakes.append((f"/{position}", not_a_place(id_, index_of)))
        others = (id_ for id_ in ids if id_ in index_of and id_ != fields["id"])
        return tuple(index_of[id_] for id_ in dict.fromkeys(others))
