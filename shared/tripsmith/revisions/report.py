"""A revision's result: the search's, with what changed and with the part that is over."""

import math
from collections.abc import Callable, Mapping
from statistics import fmean
from typing import Any

from tripsmith.errors import PlanningError
from tripsmith.exports.calendar_ids import KnownEvents, calendar_of, next_calendar
from tripsmith.limits import MAX_PLACES
from tripsmith.model import itinerary
from tripsmith.model.migration import migrated
from tripsmith.model.trip import Trip
from tripsmith.model.worth import worth
from tripsmith.planning.planner import solve
from tripsmith.planning.reports import OnProgress
from tripsmith.revisions.past import Past
from tripsmith.revisions.plans import Result, days_by_id, seconds_of, visits
from tripsmith.revisions.under_way import BOOKING_MISSED, given_way, unmet_demands
from tripsmith.shapes import from_json, to_json

Notes = Mapping[str, Any]
"""What is stored with a revision's job, so that its worker needs nothing of the parent."""


def revision_number(result: Result) -> int:
    return int(result.get("revision", {}).get("number", 0))


def declined_ids(parent: Result, revision: Mapping[str, Any], request: Result) -> list[str]:
    """The latest places of the catalog that were removed, and so are not to be suggested."""
    earlier = parent.get("revision", {}).get("declined", ())
    removed = revision.get("remove", ()) if "catalog" in request else ()
    return list(dict.fromkeys([*earlier, *removed]))[-MAX_PLACES:]


def notes_for(parent: Result, past: Past | None, trip: Trip, declined: list[str]) -> dict[str, Any]:
    """`trip` is the whole of it, the past included."""
    notes = {
        "number": revision_number(parent) + 1,
        "declined": declined,
        "day_of": days_by_id(parent),
        "calendar": to_json(calendar_of(migrated(itinerary.Itinerary, parent))),
    }
    if past is None:
        return notes
    done_ids = past.done_ids
    is_done = [place.id in done_ids for place in trip.places]
    values = worth(trip.places, trip.interests or {})
    return notes | {
        "now": past.described(),
        "earlier_days": past.earlier_days,
        "done": past.done,
        "done_worth_share": float(values[is_done].sum() / (values.sum() or 1)),
    }


def solve_revision(
    trip: Mapping[str, Any],
    notes: Notes | None,
    *,
    on_progress: OnProgress | None = None,
    **options: Any,
) -> itinerary.Result:
    """`planner.solve`, with every result told as a revision's if there are `notes`."""
    if not notes:
        return solve(Trip.from_stored(trip), on_progress=on_progress, **options)
    report: Callable[..., None] | None = on_progress and (
        lambda progress, result: on_progress(progress, revised_result(to_json(result), notes))
    )
    # The traveller did not write these routes, and `changes` tells what became of them.
    options["checks_initial_routes"] = False
    while True:  # Each round gives up a demand, or ends.
        try:
            return revised_result(
                to_json(solve(Trip.from_stored(trip), on_progress=report, **options)), notes
            )
        except PlanningError as error:
            if (eased := _eased(trip, error, notes)) is None:
                result = to_json(revised_result(error.result, notes))
                raise PlanningError(error.code, error.message, error.places, result) from None
            trip = eased


def _eased(stored: Mapping[str, Any], error: PlanningError, notes: Notes) -> Result | None:
    """Real rides, or two demands together, can make a traveller late whom no check found to be.

    A revision that brings demands of its own is told of their clash, and loses no booking to it.
    """
    is_late = "now" in notes and error.code != "invalid_plan"
    if not is_late or (notes.get("has_demands") and error.code != "transfer_impossible"):
        return None
    trip, today = Trip.from_stored(stored), notes["now"]["day"] - 1
    pointers = unmet_demands(trip, error.code, days_by_id(error.result), today)
    eased = given_way(trip, pointers, today, ())
    return None if eased is trip else eased.to_stored()


def revised_result(searched: Result, notes: Notes) -> itinerary.Result:
    result = _with_past(searched, notes) if "now" in notes else dict(searched)
    result["changes"] = _changes(notes["day_of"], days_by_id(result))
    result["revision"] = {
        "number": notes["number"],
        "declined": notes["declined"],
        "calendar": to_json(
            next_calendar(
                from_json(KnownEvents, notes["calendar"]), migrated(itinerary.Itinerary, result)
            )
        ),
    }
    return migrated(itinerary.Result, result)


def _changes(before: Mapping[str, int], after: Mapping[str, int]) -> dict[str, list[Any]]:
    return {
        "added": [id_ for id_ in after if id_ not in before],
        "removed": [id_ for id_ in before if id_ not in after],
        "moved": [
            {"id": id_, "from_day": before[id_], "to_day": day}
            for id_, day in after.items()
            if before.get(id_, day) != day
        ],
    }


def _with_past(searched: Result, notes: Notes) -> dict[str, Any]:
    earlier = notes["earlier_days"]
    today, *later = searched["days"][len(earlier) :]
    stops = [s for s in today["stops"] if s["kind"] == "place" or s["start"] != s["end"]]
    days = [*earlier, today | {"stops": stops, "done": notes["done"]}, *later]
    visited = {stop["id"] for day in days for stop in visits(day)}
    missed = {w["ids"][0] for w in searched["warnings"] if w["code"] == BOOKING_MISSED}
    skipped = [
        each | {"reason": "closed", "message": "Its booking has passed or is out of reach."}
        if each["id"] in missed
        else each | {"remedies": [_for_whole_day(one, notes) for one in each["remedies"]]}
        for each in searched["skipped"]
        if each["id"] not in visited
    ]
    summary = _whole_summary(searched["summary"], days, notes)
    return {**searched, "days": days, "skipped": skipped, "summary": summary, "now": notes["now"]}


def _for_whole_day(remedy: dict[str, Any], notes: Notes) -> dict[str, Any]:
    """The search's busy limit is for what is left of today, and a request's for all of it."""
    if remedy["day"] != notes["now"]["day"] or remedy.get("max_busy_minutes") is None:
        return remedy
    seconds = round(remedy["max_busy_minutes"] * 60) + sum(s["busy_seconds"] for s in notes["done"])
    return remedy | {"max_busy_minutes": math.ceil(seconds / 60)}


def _whole_summary(left: Result, days: list[dict[str, Any]], notes: Notes) -> dict[str, Any]:
    """The totals of the whole trip. What is done today counts as it was planned."""
    earlier = notes["earlier_days"]
    visited = [stop for day in days for stop in visits(day)]
    ratings = [stop["rating"] for stop in visited if stop.get("rating") is not None]
    stops = [stop for day in earlier for stop in day["stops"]]
    done = [stop for day in days for stop in day.get("done", ())]
    past = {
        "duration_seconds": sum(seconds_of(d["end"]) - seconds_of(d["start"]) for d in earlier),
        "travel_seconds": sum(stop["travel_seconds"] for stop in (*stops, *done))
        + sum(day["return_seconds"] for day in earlier),
        "wait_seconds": sum(seconds_of(s["start"]) - seconds_of(s["arrive"]) for s in stops),
        "busy_seconds": sum(day.get("busy_seconds", 0) for day in earlier)
        + sum(stop["busy_seconds"] for stop in done),
        "walk_meters": sum(day.get("walk_meters", 0) for day in earlier)
        + sum(stop["walk_meters"] for stop in done),
        "worth_share": notes["done_worth_share"],
        "most_that_fit": len(visited) - left["visited"],
    }
    return {
        **left,
        **{key: left[key] + more for key, more in past.items() if left.get(key) is not None},
        "visited": len(visited),
        "days_used": sum(bool(visits(day)) for day in days),
        "cost": float(f"{math.fsum(stop['cost'] or 0 for stop in visited):.15g}"),
        "average_rating": fmean(ratings) if ratings else None,
    }
