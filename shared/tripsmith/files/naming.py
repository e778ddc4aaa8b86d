"""Gives every place one id of its own, and a name."""

from collections.abc import Iterable, Iterator, Mapping
from itertools import count

from tripsmith.files.places import Entry
from tripsmith.files.report import Report, quote

MADE_ID_CHARACTERS = 80
TELLING_FIELDS = ("id", "lat", "lon", "day", "date", "at", "visit_minutes", "opening_hours", "cost")


def by_id(entries: list[Entry], report: Report, earlier: Mapping[str, Entry]) -> dict[str, Entry]:
    """A missing id is made from the name, which outlasts sorting the rows as a number would not."""
    entries = list(_once(entries, earlier.values(), report))
    named = dict(earlier)
    for entry in entries:
        if (id_ := entry.place.get("id")) and named.setdefault(id_, entry) is not entry:
            report.note("its id is also an earlier row's, so is not used", entry.position)
            del entry.place["id"]
    copies: dict[str, count[int]] = {}
    for entry in entries:
        place = entry.place
        if "id" not in place:
            stem = place.get("name", str(entry.position))[:MADE_ID_CHARACTERS].strip()
            report.note("no id, so the name is the id", entry.position)
            place["id"] = stem
            while place["id"] in named:
                place["id"] = f"{stem} ({next(copies.setdefault(stem, count(2)))})"
            if place["id"] != stem:
                report.note("the name is taken, so its id ends in a number", entry.position)
            named[place["id"]] = entry
        if "name" not in place:
            kind = place.get("tags", [""])[0].replace("_", " ")
            place["name"] = f"Unnamed {kind} ({place['id']})" if kind else place["id"]
            report.left_out("no name, so called by its id", entry.position)
    return {entry.place["id"]: entry for entry in entries}


def _once(entries: list[Entry], earlier: Iterable[Entry], report: Report) -> Iterator[Entry]:
    """A row that repeats a place, on this sheet or an `earlier` one, adds what that one lacks."""
    seen = {key: entry.place for entry in earlier for key in _keys(entry)}
    for entry in entries:
        own, (exact, named) = entry.place, _keys(entry)
        for other in (seen.get(exact), seen.get(named)):
            if other and all(own[k] == other.get(k, own[k]) for k in TELLING_FIELDS if k in own):
                report.left_out("the same as an earlier place, so read once", entry.position)
                other |= own | other
                break
        else:
            seen[exact] = seen[named] = own
            yield entry


def _keys(entry: Entry) -> tuple[object, object]:
    name = entry.place.get("name", entry.place.get("id", entry.position)), entry.other_names
    return (name, entry.place.get("lat"), entry.place.get("id")), name


def link_references(entries: dict[str, Entry], report: Report) -> None:
    """Turns each place's `after`, which may have names, into ids."""
    waiting = [entry for entry in entries.values() if "after" in entry.place]
    ids = {entry.place["name"].casefold(): id_ for id_, entry in entries.items() if waiting}
    for entry in waiting:
        found = []
        for whole in entry.place.pop("after"):
            is_one = whole in entries or whole.casefold() in ids
            for each in [whole] if is_one else map(str.strip, whole.split(",")):
                id_ = each if each in entries else ids.get(each.casefold())
                if id_ in (None, entry.place["id"]):
                    text = f"{quote(each)} is no other place's id or name, so is left out of after"
                    report.note(text, entry.position)
                else:
                    found.append(id_)
        if found:
            entry.place["after"] = list(dict.fromkeys(found))
