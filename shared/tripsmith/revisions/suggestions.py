"""The parent's suggested places, which a revised request lists so that they stay the same."""

from collections.abc import Collection

from tripsmith.revisions.draft import Draft
from tripsmith.revisions.plans import Result, days_by_id


def list_suggestions(draft: Draft, parent: Result) -> None:
    settings = draft.settings
    if "suggest" not in settings and draft.places:
        return
    for id_ in (*days_by_id(parent), *(each["id"] for each in parent["skipped"])):
        draft.places.setdefault(id_, {"id": id_, "suggested": True})
    # What the catalog could not supply then is not to turn up unasked now.
    settings["suggest"] = sum(bool(place.get("suggested")) for place in draft.places.values())
    if not settings["suggest"]:
        del settings["suggest"]


def renew_suggestions(draft: Draft, planned: Collection[str], named: Collection[str]) -> None:
    """After a new `suggest` or new `interests`, only those in the plan keep their turn.

    `named` are those that are done, or that the revision has yet to remove.
    """
    if not draft.patch.keys() & {"suggest", "interests"} or "places" in draft.patch:
        return
    suggested = {id_: place for id_, place in draft.places.items() if place.get("suggested")}
    # One that the traveller has pinned or changed is no longer ours to take away.
    kept = {id_ for id_, place in suggested.items() if id_ in named or len(place) > 2}
    for id_ in (id_ for id_ in suggested if id_ not in kept):
        if id_ in planned and len(kept) < draft.settings.get("suggest", 0):
            kept.add(id_)
        else:
            del draft.places[id_]
