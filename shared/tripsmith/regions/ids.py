"""Ids for a region's rows: made from the name once, and kept through every later file."""

from collections import defaultdict
from collections.abc import Collection, Iterator

import numpy as np

from tripsmith.model.names import folded
from tripsmith.regions.as_read import Entry
from tripsmith.travel.estimate import distance_km

_LONGEST_ID = 40
_REDRAWN_KM = 0.1


def with_ids(
    entries: list[Entry], old: dict[str, Entry], taken: Collection[str]
) -> dict[str, Entry]:
    """`taken` are the ids of the operator's own rows. Old entries that are gone stay, empty."""
    id_of: dict[int, str] = {}
    free = dict(old)
    for index, id_ in _likenesses(entries, old):
        if index not in id_of and id_ in free:
            del free[id_]
            id_of[index] = id_
    used = {*old, *taken}
    last_number: dict[str, int] = defaultdict(lambda: 1)
    for index, entry in enumerate(entries):
        if index not in id_of:
            id_ = stem = _stem(entry)
            while id_ in used:
                last_number[stem] += 1
                id_ = f"{stem}-{last_number[stem]}"
            used.add(id_)
            id_of[index] = id_
    gone = {id_: Entry(entry.role, {}, entry.refs) for id_, entry in free.items()}
    return {id_of[index]: entry for index, entry in enumerate(entries)} | gone


def _likenesses(entries: list[Entry], old: dict[str, Entry]) -> Iterator[tuple[int, str]]:
    """The surest first: the same object, the same Wikidata item, the same name on the spot."""
    by_key = defaultdict(list)
    for id_, entry in old.items():
        for key in [*entry.refs, folded(entry.cells.get("name", ""))]:
            by_key[entry.role == "hotel", key].append(id_)
    for index, entry in enumerate(entries):  # Of two that have become one, the namesake's id stays.
        objects = [ref for ref in entry.refs if not ref.startswith("Q")]
        ids = [id_ for ref in objects for id_ in by_key[entry.role == "hotel", ref]]
        yield from ((index, n) for n in ids if old[n].cells.get("name") == entry.cells["name"])
    for is_item in (False, True):
        for index, entry in enumerate(entries):
            for ref in entry.refs:
                if ref.startswith("Q") == is_item:
                    yield from ((index, id_) for id_ in by_key[entry.role == "hotel", ref])
    for index, entry in enumerate(entries):
        ids = by_key[entry.role == "hotel", folded(entry.cells["name"])]
        if ids := [id_ for id_ in ids if old[id_].cells]:
            km = distance_km(np.array(entry.spot), np.array([old[id_].spot for id_ in ids]))
            yield from ((index, ids[n]) for n in np.argsort(km) if km[n] < _REDRAWN_KM)


def _stem(entry: Entry) -> str:
    """Never what a spreadsheet would take for a number or a date, or a reader for a blank."""
    stem = folded(entry.latin_name or entry.cells["name"]).replace(" ", "-")
    if len(stem) > _LONGEST_ID:
        stem = stem[: _LONGEST_ID + 1].rpartition("-")[0] or stem[:_LONGEST_ID]
    is_safe = sum(map(str.isalpha, stem)) > 3 and stem not in (
        "none",
        "null",
        "unknown",
        "true",
        "false",
    )
    return stem if is_safe else f"{entry.role}-{stem}".rstrip("-")
