"""Each day's hours, ends and breaks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import pairwise
from typing import Any

from tripsmith.errors import Faults, refusal
from tripsmith.limits import MAX_PLACES
from tripsmith.model.pace import PACES, defaults
from tripsmith.model.problem import DAY_SECONDS, Day
from tripsmith.model.trip import Notice, Trip
from tripsmith.request.breaks import breaks_of, read_breaks
from tripsmith.request.places import Given
from tripsmith.text import brief_clock
from tripsmith.travel.zones import zone_info

_HOURS = ("start_time", "end_time")
_LIMITS = {
    "max_busy_minutes": ("max_busy_seconds", "busy_is_soft", 60),
    "max_walk_km": ("max_walk_meters", "walk_is_soft", 1_000),
    "booking_margin_minutes": ("booking_margin_seconds", "margin_is_soft", 60),
}
"""A request's field, with the two of a `Day` that it sets and the factor between their units."""


def given_days(request: Mapping[str, Any]) -> list[dict[str, Any]]:
    days = request["days"]
    return [{}] * days if isinstance(days, int) else days


def given_ends(request: Mapping[str, Any]) -> dict[str, Given]:
    """Every hotel, `from` and `to` by its pointer."""
    ends = {"/hotel": request["hotel"]} if "hotel" in request else {}
    ends |= {f"/hotels/{index}": each for index, each in enumerate(request.get("hotels", []))}
    has_hotel = bool(ends)
    for index, day in enumerate(given_days(request)):
        for side in ("from", "to"):
            if side in day:
                ends[f"/days/{index}/{side}"] = day[side]
            elif not has_hotel and not (side == "to" and day.get("open_end")):
                raise refusal("/hotel", "Required, unless every day has `from` and `to`.")
    return ends


def resolve_days(request: Mapping[str, Any], nodes: Mapping[str, int], faults: Faults) -> list[Day]:
    """`nodes` has the node for each pointer of `given_ends`."""
    usual = defaults(request.get("pace"))
    usual_breaks = read_breaks(request.get("breaks", []), "/breaks", usual.inside, faults)
    hotel = nodes.get("/hotel", nodes.get("/hotels/0"))
    days = []
    for index, own in enumerate(given_days(request)):
        pointer = f"/days/{index}"
        start, end = _hours(request, own, pointer, faults)
        usual_return = "forbid" if "to" in own else request.get("late_return", usual.late_return)
        origin = nodes[f"{pointer}/from"] if "from" in own or hotel is None else hotel
        day = Day(
            origin=origin,
            destination=nodes.get(f"{pointer}/to", origin if hotel is None else hotel),
            start=start,
            end=end,
            may_return_late=own.get("late_return", usual_return) == "penalize",
            max_places=own.get("max_places", request.get("max_places_per_day", MAX_PLACES)),
            open_end=own.get("open_end", False),
            chooses_origin="hotels" in request and "from" not in own,
            chooses_destination="hotels" in request and "to" not in own,
            **_limits(request, own),
        )
        breaks = usual_breaks
        if "breaks" in own:
            breaks = read_breaks(own["breaks"], f"{pointer}/breaks", usual.inside, faults)
        days.append(replace(day, breaks=breaks_of(day, breaks)))
    return days


def _limits(request: Mapping[str, Any], own: Mapping[str, Any]) -> dict[str, Any]:
    """The day's own, or else the trip's, or else the pace's, which are soft."""
    limits: dict[str, Any] = {}
    for key, (name, is_soft, unit) in _LIMITS.items():
        if (given := own.get(key, request.get(key))) is not None:
            limits[name] = round(given * unit)
        elif "pace" in request:
            limits |= {name: round(getattr(PACES[request["pace"]], key) * unit), is_soft: True}
    return limits


def _hours(
    request: Mapping[str, Any], own: Mapping[str, Any], pointer: str, faults: Faults
) -> tuple[int, int]:
    usual = defaults(request.get("pace"))
    start, end = (own.get(key, request.get(key, getattr(usual, key))) for key in _HOURS)
    if end < start:
        end += DAY_SECONDS
    if not start < end <= start + DAY_SECONDS:
        source, at = (own, pointer) if own.keys() & _HOURS else (request, "")
        faults.add(
            f"{at}/end_time" if "end_time" in source else f"{at}/start_time",
            f"A day from {brief_clock(start)} to {brief_clock(end)} must last more than no time "
            'and at most 24 hours. A whole day is "00:00" to "24:00".',
        )
    return start, end


def day_notices(trip: Trip) -> Iterator[Notice]:
    """What is allowed but probably not meant."""
    nodes = trip.nodes
    for number, (before, day) in enumerate(pairwise(trip.days), start=2):
        slept, woke = nodes[before.destination], nodes[day.origin]
        is_same = slept == woke or (slept.spot is not None and slept.spot == woke.spot)
        if not is_same and not before.open_end:
            yield Notice(
                "days_not_joined",
                f"Day {number} starts at {woke.label}, but day {number - 1} ends at "
                f"{slept.label}. No ride between them is planned.",
                [slept.id, woke.id],
            )
        if before.end > day.start + DAY_SECONDS:
            yield Notice(
                "days_overlap",
                f"Day {number - 1} runs past midnight until {brief_clock(before.end % DAY_SECONDS)}"
                f", which is after day {number} starts.",
            )
    for index in range(len(trip.days)):
        if _has_clock_change(trip, index):
            yield Notice(
                "clock_change",
                f"The clocks change during day {index + 1}. Its times are planned as if they "
                "did not, so check those after the change.",
            )


def _has_clock_change(trip: Trip, index: int) -> bool:
    on, day = trip.date_of(index), trip.days[index]
    zone = trip.zone_of(trip.nodes[day.origin])
    if on is None or zone is None:
        return False
    midnight = datetime.combine(on, time(), zone_info(zone))
    start, end = (midnight + timedelta(seconds=seconds) for seconds in (day.start, day.end))
    return start.utcoffset() != end.utcoffset()
