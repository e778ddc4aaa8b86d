"""A fault of the revised trip, with a pointer into the revision."""

from dataclasses import replace

from tripsmith.errors import Fault
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.revision import Revision
from tripsmith.text import quoted


def blamed(fault: Fault, revision: Revision, spec: TripSpec, today: int) -> Fault:
    fault = replace(fault, request_pointer=fault.pointer)
    match fault.path:
        case ["places", index, *rest]:
            return _of_place(fault, revision, spec, int(index), "/".join(rest))
        case ["now", *_]:
            return fault
        case ["days", index, "order", *_] if pointer := _ordering(revision, int(index) + 1):
            return fault.at(pointer)
        case [top, *_] if top in revision.set:
            return fault.at(f"/set{fault.pointer}")
        case ["days", index, *_] if int(index) + 1 == today:
            return fault.at("/now")
        case ["rides", *_] if key := _moved_dates(revision):
            return fault.at(f"/set/{key}", f"The ride at {fault.pointer}: ")
        case ["rides", *_] if revision.now:
            return fault.at("/now")
        case ["places"]:
            return fault.at("/add", "The revised list of places: ")
    return fault.at("", f"The revised request's {fault.pointer or 'body'}: ")


def _moved_dates(revision: Revision) -> str:
    return next((key for key in ("start_date", "end_date", "days") if revision.sets(key)), "")


def _ordering(revision: Revision, day: int) -> str | None:
    """The part of the revision that gave this day its order."""
    moves = (n for n, move in enumerate(revision.move) if move.position and move.day == day)
    swapped = "/swap_days" if day in revision.swap_days else None
    return next((f"/move/{n}/position" for n in moves), swapped)


def _of_place(fault: Fault, revision: Revision, spec: TripSpec, index: int, field: str) -> Fault:
    if index >= len(spec.places):
        return fault.at("", "A suggested place: ")
    id_ = spec.places[index].id
    fault, pointer = replace(fault, id=id_), revision.named_at.get(id_)
    if pointer is None and revision.sets("places"):
        pointer = f"/set/places/{index}"
    if pointer is None and field == "date":
        moved = _moved_dates(revision)
        return fault.at(moved and f"/set/{moved}", f"The place {quoted(id_)}: ")
    if pointer is None:
        return fault.at("", f"The place {quoted(id_)}{f', `{field}`' if field else ''}: ")
    has_field = pointer.startswith(("/add", "/update", "/set")) or field == "day"
    return fault.at(f"{pointer}/{field}" if field and has_field else pointer)
