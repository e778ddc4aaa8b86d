"""Gives every place one id of its own, and a name."""

from collections.abc import Callable
from itertools import count

from tripsmith.files.places import Entry
from tripsmith.files.report import Report, quote

MADE_ID_CHARACTERS = 80
DEFINING_FIELDS = (
    *("id", "name", "lat", "lon", "visit_minutes", "opening_hours", "rating", "cost", "priority"),
    *("must_visit", "day", "at", "tags"),
)


def by_id(entries: list[Entry], report: Report, is_export: bool = False) -> dict[str, Entry]:
    """A missing id is made from the name, which outlasts sorting the rows as a number would not."""
    entries = _once(entries, _substance, "the same in every field", report)
    if is_export:
        entries = _once(entries, _id_and_name, "the same id and name", report)
    named: dict[str, Entry] = {}
    for entry in entries:
        if (id_ := entry.place.get("id")) and named.setdefault(id_, entry) is not entry:
            report.fault(
                f"the id {quote(id_)} is also that of {named[id_].position}; give each its own",
                entry.position,
                outcome="its id was left blank",
            )
            if report.skips_invalid:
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
            report.note("no name, so called by its id", entry.position)
    return {entry.place["id"]: entry for entry in entries}


def _once(
    entries: list[Entry], key: Callable[[Entry], object], likeness: str, report: Report
) -> list[Entry]:
    first: dict[str, Entry] = {}
    for entry in entries:
        if first.setdefault(repr(key(entry)), entry) is not entry:
            report.left_out(f"{likeness} as an earlier place, so read once", entry.position)
    return list(first.values())


def _substance(entry: Entry) -> object:
    """One place is often listed twice with another remark, link or count of reviews."""
    return [*map(entry.place.get, DEFINING_FIELDS), "id" in entry.place or entry.identity]


def _id_and_name(entry: Entry) -> object:
    """Searches that overlap find a place again, by when its rating may have moved."""
    return entry.place.get("id", entry.position), entry.place.get("name")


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
