"""Each day's hours, ends and breaks."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from datetime import datetime, time, timedelta
from itertools import pairwise
from typing import Any
from zoneinfo import ZoneInfo

from tripsmith.errors import Faults, refusal
from tripsmith.limits import MAX_PLACES
from tripsmith.model.problem import DAY_SECONDS, Break, Day
from tripsmith.model.trip import Notice, Trip
from tripsmith.request.places import Given
from tripsmith.text import brief_clock, quoted

_DEFAULT_HOURS = {"start_time": 8 * 3600, "end_time": 20 * 3600}
_LONGEST_NIGHT_OUT_SECONDS = 20 * 3600
"""A longer one is more likely a 07:00 flight on a day that was left to start at 08:00."""


def given_days(request: Mapping[str, Any]) -> list[dict[str, Any]]:
    days = request["days"]
    return [{}] * days if isinstance(days, int) else days


def given_ends(request: Mapping[str, Any]) -> dict[str, Given]:
    """Every hotel, `from` and `to` by its pointer."""
    ends = {"/hotel": request["hotel"]} if "hotel" in request else {}
    for index, day in enumerate(given_days(request)):
        for side in ("from", "to"):
            if side in day:
                ends[f"/days/{index}/{side}"] = day[side]
            elif "hotel" not in request:
                raise refusal("/hotel", "Required, unless every day has `from` and `to`.")
    return ends


def resolve_days(request: Mapping[str, Any], nodes: Mapping[str, int], faults: Faults) -> list[Day]:
    """`nodes` has the node for each pointer of `given_ends`."""
    breaks = [_break(given, i, faults) for i, given in enumerate(request.get("breaks", []))]
    days = []
    for index, own in enumerate(given_days(request)):
        pointer = f"/days/{index}"
        start, end = _hours(request, own, pointer, faults)
        usual_return = "forbid" if "to" in own else request.get("late_return", "penalize")
        day = Day(
            origin=nodes[f"{pointer}/from" if "from" in own else "/hotel"],
            destination=nodes[f"{pointer}/to" if "to" in own else "/hotel"],
            start=start,
            end=end,
            may_return_late=own.get("late_return", usual_return) == "penalize",
            max_places=own.get("max_places", request.get("max_places_per_day", MAX_PLACES)),
        )
        days.append(replace(day, breaks=_breaks_of(day, breaks)))
    _check_breaks_fit_together(breaks, faults)
    return days


def _hours(
    request: Mapping[str, Any], own: Mapping[str, Any], pointer: str, faults: Faults
) -> tuple[int, int]:
    start, end = (own.get(key, request.get(key, usual)) for key, usual in _DEFAULT_HOURS.items())
    if end < start:
        end += DAY_SECONDS
    if not start < end <= start + DAY_SECONDS:
        source, at = (own, pointer) if own.keys() & _DEFAULT_HOURS else (request, "")
        faults.add(
            f"{at}/end_time" if "end_time" in source else f"{at}/start_time",
            f"A day from {brief_clock(start)} to {brief_clock(end)} must last more than no time "
            'and at most 24 hours. A whole day is "00:00" to "24:00".',
        )
    return start, end


def _break(given: Mapping[str, Any], index: int, faults: Faults) -> Break:
    seconds = max(1, round(given["minutes"] * 60))
    opens, closes = given["from"], given["to"]
    if closes < opens:
        closes += DAY_SECONDS
    if opens + seconds > closes:
        faults.add(
            f"/breaks/{index}/minutes",
            f"The break does not fit between {brief_clock(opens)} and {brief_clock(closes)}.",
        )
    return Break(given.get("name") or "Break", seconds, opens, closes - seconds)


def _breaks_of(day: Day, breaks: list[Break]) -> tuple[Break, ...]:
    """Each break at its next occurrence: on a night out, 01:00 is after midnight."""
    kept = []
    for each in breaks:
        if each.latest_start < day.start and each.earliest_start + DAY_SECONDS < day.end:
            each = replace(
                each,
                earliest_start=each.earliest_start + DAY_SECONDS,
                latest_start=each.latest_start + DAY_SECONDS,
            )
        if each.latest_start >= day.start:
            kept.append(each)
    return tuple(sorted(kept, key=_break_order))


def _break_order(each: Break) -> tuple[int, int]:
    return each.latest_start, each.earliest_start


def _check_breaks_fit_together(breaks: list[Break], faults: Faults) -> None:
    free_at, previous = 0, ""
    for index, each in sorted(enumerate(breaks), key=lambda item: _break_order(item[1])):
        if each.earliest_start <= each.latest_start < free_at:
            detail = f"{quoted(each.name)} cannot start in time after {quoted(previous)}."
            faults.add(f"/breaks/{index}", detail)
        free_at, previous = max(free_at, each.earliest_start) + each.seconds, each.name


def day_notices(trip: Trip) -> Iterator[Notice]:
    """What is allowed but probably not meant."""
    nodes = trip.nodes
    for number, (before, day) in enumerate(pairwise(trip.days), start=2):
        slept, woke = nodes[before.destination], nodes[day.origin]
        if slept != woke and (slept.spot is None or slept.spot != woke.spot):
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
    for index, day in enumerate(trip.days):
        if day.end > DAY_SECONDS and day.end - day.start > _LONGEST_NIGHT_OUT_SECONDS:
            yield Notice(
                "long_day",
                f"Day {index + 1} runs from {brief_clock(day.start)} to "
                f"{brief_clock(day.end - DAY_SECONDS)} on the next date. If that is not meant, "
                "give it a `start_time` that is before its `end_time`.",
            )
        if _has_clock_change(trip, index):
            yield Notice(
                "clock_change",
                f"The clocks change during day {index + 1}. Its times are planned as if they "
                "did not, so check those after the change.",
            )


def _has_clock_change(trip: Trip, index: int) -> bool:
    on, day = trip.date_of(index), trip.days[index]
    if on is None or trip.timezone is None:
        return False
    midnight = datetime.combine(on, time(), ZoneInfo(trip.timezone))
    start, end = (midnight + timedelta(seconds=seconds) for seconds in (day.start, day.end))
    return start.utcoffset() != end.utcoffset()
