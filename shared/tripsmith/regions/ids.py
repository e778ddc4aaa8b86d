"""Ids for a region's rows: made from the name once, and kept through every later file."""

from collections import defaultdict
from collections.abc import Collection, Iterator
from itertools import count

import numpy as np

from tripsmith.model.names import folded
from tripsmith.regions.as_read import Entry
from tripsmith.travel.estimate import distance_km

_LONGEST_ID = 40
_REDRAWN_KM = 0.1
_BLANKS = ("none", "null", "unknown", "true", "false")


def with_ids(
    entries: list[Entry], old: dict[str, Entry], taken: Collection[str]
) -> dict[str, Entry]:
    """`taken` are the ids of the operator's own rows. Old entries that are gone stay, empty."""
    id_of, free, used = dict[int, str](), dict(old), {*old, *taken}
    for _, index, id_ in sorted(_likenesses(entries, old)):
        if index not in id_of and id_ in free:
            del free[id_]
            id_of[index] = id_
    numbers = defaultdict[str, Iterator[int]](lambda: count(2))
    for index, entry in enumerate(entries):
        if index not in id_of:
            id_ = stem = _stem(entry)
            while id_ in used:
                id_ = f"{stem}-{next(numbers[stem])}"
            used.add(id_)
            id_of[index] = id_
    gone = {id_: Entry(entry.role, {}, entry.refs) for id_, entry in free.items()}
    return {id_of[index]: entry for index, entry in enumerate(entries)} | gone


def _likenesses(entries: list[Entry], old: dict[str, Entry]) -> Iterator[tuple[float, int, str]]:
    """Each with its doubt. Surest is the same object, above all under its old name, then the same
    Wikidata item, and then the same name on the spot."""
    by_key = defaultdict(list)
    for id_, entry in old.items():
        for key in [*entry.refs, (folded(entry.cells.get("name", "")), bool(entry.cells))]:
            by_key[entry.role == "hotel", key].append(id_)
    for index, entry in enumerate(entries):
        name, is_hotel = entry.cells["name"], entry.role == "hotel"
        for ref in entry.refs:
            for id_ in by_key[is_hotel, ref]:
                yield 2 if ref[0] == "Q" else old[id_].cells.get("name") != name, index, id_
        if ids := by_key[is_hotel, (folded(name), True)]:
            km = distance_km(np.array(entry.spot), np.array([old[id_].spot for id_ in ids]))
            yield from ((3 + km[n], index, ids[n]) for n in np.flatnonzero(km < _REDRAWN_KM))


def _stem(entry: Entry) -> str:
    """Never what a spreadsheet would take for a number or a date, or a reader for a blank."""
    stem = folded(entry.latin_name or entry.cells["name"]).replace(" ", "-")
    if len(stem) > _LONGEST_ID:
        stem = stem[: _LONGEST_ID + 1].rpartition("-")[0] or stem[:_LONGEST_ID]
    is_safe = sum(map(str.isalpha, stem)) > 3 and stem not in _BLANKS
    return stem if is_safe else f"{entry.role}-{stem}".rstrip("-")
