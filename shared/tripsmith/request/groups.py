"""Groups of places, by their ids or by a tag."""

from collections.abc import Sequence

from tripsmith.errors import Faults
from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Group, Place
from tripsmith.request.places import indexes_of
from tripsmith.request.spec import GroupSpec
from tripsmith.text import counted, quoted, suggestion


def lay_out_groups(
    given: Sequence[GroupSpec], places: list[Place], day_count: int, faults: Faults
) -> tuple[Group, ...]:
    index_of = {place.id: index for index, place in enumerate(places)}
    groups = []
    for index, each in enumerate(given):
        pointer = f"/groups/{index}"
        if bool(each.places) == bool(each.tag):
            faults.add(pointer, "Give either `places` or a `tag`.", "conflicting_fields")
            continue
        if each.min is None and each.max is None:
            faults.add(pointer, "Give a `min`, a `max` or both.", "required")
        if each.tag:
            members = _tagged(each.tag, places, f"{pointer}/tag", faults)
        else:
            found = indexes_of(each.places or (), index_of, f"{pointer}/places", faults)
            # None of them if one is unknown, so that the group's size is not blamed as well.
            members = tuple(sorted(set(found))) if len(found) == len(each.places or ()) else ()
        group = Group(
            name=each.name or each.tag or f"Group {index + 1}",
            places=members,
            least=each.min or 0,
            most=len(members) if each.max is None else min(each.max, len(members)),
            per_day=each.per == "day",
        )
        if detail := _why_min_is_too_high(group, each.max, day_count):
            faults.add(f"{pointer}/min", detail, "contradiction")
        groups.append(group)
    return tuple(groups)


def _tagged(tag: str, places: list[Place], pointer: str, faults: Faults) -> tuple[int, ...]:
    key = tag_key(tag)
    members = tuple(n for n, place in enumerate(places) if key in map(tag_key, place.tags))
    if not members:
        known = list({each for place in places for each in place.tags})[:2_000]
        detail = f"No place has the tag {quoted(tag)}.{suggestion(tag, known)}"
        faults.add(pointer, detail, "unknown_name")
    return members


def _why_min_is_too_high(group: Group, most: int | None, day_count: int) -> str | None:
    size = len(group.places)
    has = f"the group has only {counted(size, 'place')}"
    if most is not None and group.least > most:
        return f"Must be at most `max`, which is {most}."
    if group.least > size > 0:
        return f"{group.least} cannot be visited: {has}."
    if group.per_day and group.least * day_count > size > 0:
        return f"{group.least} on each of {day_count} days cannot be visited: {has}."
    return None
