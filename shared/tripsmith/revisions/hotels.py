"""The hotels that the parent chose among `hotels`, and keeping them on a trip under way."""

from dataclasses import replace
from typing import Any

from tripsmith.limits import MAX_DAYS
from tripsmith.model.pace import defaults
from tripsmith.planning.defaults import pace_of
from tripsmith.revisions.draft import Draft
from tripsmith.revisions.plans import Result, as_location


def with_chosen_hotels(draft: Draft, parent: Result) -> Draft:
    """The draft must have as many days as the parent."""
    settings = dict(draft.settings)
    settings.pop("max_hotel_changes", None)
    first_candidate = settings.pop("hotels")[0]
    days = draft.days()
    nights = _nights(days, parent) or [first_candidate]
    late_return = settings.get("late_return") or defaults(pace_of(settings)).late_return
    for index, day in enumerate(days):
        woke, sleeps = nights[max(index - 1, 0)], nights[min(index, len(nights) - 1)]
        if woke != nights[0]:
            day.setdefault("from", woke)
        if sleeps != nights[0] and "to" not in day and not day.get("open_end"):
            day |= {"to": sleeps, "late_return": day.get("late_return", late_return)}
    if any(days):
        settings["days"] = days
    return replace(draft, settings=settings | {"hotel": nights[0]})


def with_booked_nights(draft: Draft, patch: dict[str, Any]) -> dict[str, Any]:
    """A new number of days would replace their list, and with it where the traveller sleeps."""
    count, days = patch.get("days"), draft.days()
    if type(count) is not int or not 1 <= count <= MAX_DAYS or not any(days):
        return patch
    last = days[-1]
    stay = {"from": last["to"], "to": last["to"]} if "to" in last else {}
    stay |= {"late_return": last["late_return"]} if stay and "late_return" in last else {}
    return patch | {"days": [*days, *[stay] * count][:count]}


def _nights(days: list[dict[str, Any]], parent: Result) -> list[dict[str, Any]]:
    """A trip of one day has no night, but may have a base."""
    first, *later = parent["days"]
    if later:
        return [as_location(day["from"]) for day in later]
    if "from" not in days[0]:
        return [as_location(first["from"])]
    return [] if "to" in days[0] or days[0].get("open_end") else [as_location(first["to"])]
