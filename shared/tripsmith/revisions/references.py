"""Keeping a request whole when places leave it: nothing may still name them."""

from collections.abc import Iterator, Mapping
from typing import Any

from tripsmith.model.catalog import Catalog
from tripsmith.model.tags import tag_key
from tripsmith.revisions.draft import Draft, id_of
from tripsmith.revisions.plans import as_location

Places = Mapping[str, Mapping[str, Any]]


def forget_places(draft: Draft, gone: Places, catalog: Catalog | None) -> None:
    """What came after one of them no longer waits for it, and a group asks no more than is left."""
    if not gone:
        return
    for id_, place in draft.places.items():
        if isinstance(after := place.get("after"), list | tuple) and id_ not in draft.edited_at:
            left = [each for each in after if id_of(each) not in gone]
            draft.places[id_] = place | {"after": left}
    if "groups" in draft.settings and "groups" not in draft.patch:
        draft.settings["groups"] = list(_shrunk_groups(draft, gone, catalog))
    _describe_ends(draft, gone)


def _shrunk_groups(draft: Draft, gone: Places, catalog: Catalog | None) -> Iterator[dict[str, Any]]:
    rows = catalog.places if catalog else {}
    for group in map(dict, draft.settings["groups"]):
        if group.get("places"):
            group["places"] = [each for each in group["places"] if id_of(each) not in gone]
            size = len(set(map(id_of, group["places"])))
        else:
            size = sum(
                _has_tag(rows.get(id_, {}) | place, group["tag"])
                for id_, place in draft.places.items()
            )
        is_daily = str(group.get("per")).lower() == "day"
        if group.get("min"):
            group["min"] = min(group["min"], size // len(draft.days()) if is_daily else size)
        if size:
            yield group


def _has_tag(place: Mapping[str, Any], tag: str) -> bool:
    tags = place.get("tags")
    return isinstance(tags, list | tuple) and any(tag_key(str(t)) == tag_key(tag) for t in tags)


def _describe_ends(draft: Draft, gone: Places) -> None:
    """A hotel, or a day's end, may be no more than the id of one of the request's places."""

    def described(end: Any) -> Any:
        is_only_id = not isinstance(end, Mapping) or end.keys() == {"id"}
        return as_location(gone[id_of(end)]) if is_only_id and id_of(end) in gone else end

    settings = draft.settings
    if "hotel" in settings:
        settings["hotel"] = described(settings["hotel"])
    if "hotels" in settings:
        settings["hotels"] = list(map(described, settings["hotels"]))
    if isinstance(settings["days"], list | tuple):
        settings["days"] = [
            day | {side: described(day[side]) for side in ("from", "to") if side in day}
            for day in draft.days()
        ]
