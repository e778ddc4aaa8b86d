"""Groups of places, by their ids or by a tag."""

from collections.abc import Mapping, Sequence
from typing import Any

from tripsmith.errors import Faults
from tripsmith.model.problem import Group
from tripsmith.model.tags import tag_key
from tripsmith.model.trip import Place
from tripsmith.request.places import not_a_place
from tripsmith.text import quoted, suggestion


def resolve_groups(
    given: Sequence[Mapping[str, Any]], places: list[Place], day_count: int, faults: Faults
) -> tuple[Group, ...]:
    groups = []
    for index, each in enumerate(given):
        pointer = f"/groups/{index}"
        if ("places" in each) == ("tag" in each):
            faults.add(pointer, "Give either `places` or a `tag`.")
            continue
        if "min" not in each and "max" not in each:
            faults.add(pointer, "Give a `min`, a `max` or both.")
        if "tag" in each:
            members = _tagged(each["tag"], places, f"{pointer}/tag", faults)
        else:
            members = _named(each["places"], places, f"{pointer}/places", faults)
        group = Group(
            name=each.get("name") or each.get("tag") or f"Group {index + 1}",
            places=members,
            least=each.get("min", 0),
            most=min(each.get("max", len(members)), len(members)),
            per_day=each.get("per") == "day",
        )
        if group.least > each.get("max", group.least):
            faults.add(f"{pointer}/min", f"Must be at most `max`, which is {each['max']}.")
        elif members:
            _check_size(group, day_count, f"{pointer}/min", faults)
        groups.append(group)
    return tuple(groups)


def _tagged(tag: str, places: list[Place], pointer: str, faults: Faults) -> tuple[int, ...]:
    key = tag_key(tag)
    members = tuple(n for n, place in enumerate(places) if key in map(tag_key, place.tags))
    if not members:
        known = list({each for place in places for each in place.tags})[:2_000]
        faults.add(pointer, f"No place has the tag {quoted(tag)}.{suggestion(tag, known)}")
    return members


def _named(ids: list[str], places: list[Place], pointer: str, faults: Faults) -> tuple[int, ...]:
    """None of them if one is unknown, so that the group's size is not blamed as well."""
    index_of = {place.id: index for index, place in enumerate(places)}
    for position, id_ in enumerate(ids):
        if id_ not in index_of:
            faults.add(f"{pointer}/{position}", not_a_place(id_, index_of))
    return tuple(sorted({index_of[id_] for id_ in ids})) if index_of.keys() >= set(ids) else ()


def _check_size(group: Group, day_count: int, pointer: str, faults: Faults) -> None:
    size = len(group.places)
    has = f"the group has only {size} place{'s' * (size > 1)}"
    if group.least > size:
        faults.add(pointer, f"{group.least} cannot be visited: {has}.")
    elif group.per_day and group.least * day_count > size:
        faults.add(pointer, f"{group.least} on each of {day_count} days cannot be visited: {has}.")
