"""An itinerary's rows as bookings."""

import re
from collections.abc import Iterable
from itertools import pairwise

from tripsmith.files.moments import Moment
from tripsmith.files.report import Position, Report
from tripsmith.files.table import Cells
from tripsmith.text import brief_clock

MINUTES_TO_MOVE_ON = 40
"""Enough for a way across a town, and to be early for a booking."""
LEAST_MINUTES_BETWEEN = 20
"""A stated end that leaves so long holds."""
LONGEST_SLOT_MINUTES = 150
_HALF_DAY = 12 * 60
_MORNING_OR_EVENING = re.compile(r"([6-9]|1[01])([:.]\d\d)?")


def booking_of(moments: dict[str, Moment]) -> Cells:
    """From those of a row's columns. A date outranks a day's number, and either a weekday."""
    end = moments.pop("until", {})
    moment = {key: value for each in moments.values() for key, value in each.items()}
    if "at" in moment:
        moment.pop("when", None)
    place = {
        key: moment[key]
        for key in ("at", "written", "until", "when", "must_visit")
        if key in moment
    }
    place |= {"until": end["at"]} if "at" in end else {}
    if "date" in moment:
        return place | {"date": moment["date"].isoformat()}
    if "day" in moment:
        return place | {"day": moment["day"]}
    return place | ({"when": f"{moment['weekday']} 00:00-24:00"} if "weekday" in moment else {})


def settle_evenings(rows: list[tuple[Position, Cells]], report: Report) -> None:
    """A plain 7:30 is in the evening for a dinner, or below a 2:00 of the same day."""
    above: Cells = {}
    is_past_noon = False
    for position, place in ((at, place) for at, place in rows if "at" in place):
        written, start = place.pop("written", ""), _minutes(place["at"])
        is_past_noon = is_past_noon and _is_same_day(above, place)
        is_past_noon = is_past_noon and _minutes(above["at"]) < start + _HALF_DAY
        is_dinner = re.search(r"(?i)\b(dinner|supper)\b", place.get("name", ""))
        if _MORNING_OR_EVENING.fullmatch(written) and (is_past_noon or is_dinner):
            start += _HALF_DAY
            place["at"] = brief_clock(start * 60)
            if "until" in place:
                length = (_minutes(place["until"]) - start) % _HALF_DAY
                place["until"] = brief_clock((start + length) * 60)
            report.note("a time such as 7:30 was read as 19:30", position)
        above, is_past_noon = place, start >= _HALF_DAY and not re.match(r"1[3-9]|2\d", written)


def _is_same_day(place: Cells, other: Cells) -> bool:
    return all(place.get(key) == other.get(key) for key in ("day", "date", "when"))


def fit_lengths(rows: list[tuple[Position, Cells]], report: Report) -> None:
    """A timed row with no length lasts until its end, or until it is time to leave for the next."""
    timed = [(at, place) for at, place in rows if "at" in place]
    for (position, place), (_, following) in pairwise([*timed, (Position("", 0), {})]):
        start, until = _minutes(place["at"]), place.pop("until", None)
        length = (_minutes(until) - start) % (24 * 60) if until else 0
        gap = _minutes(following.get("at", "00:00")) - start
        if gap > 0 and _is_same_day(place, following):
            room = max(gap - MINUTES_TO_MOVE_ON, gap // 3)
            is_cut = gap - length < LEAST_MINUTES_BETWEEN if length else gap <= LONGEST_SLOT_MINUTES
            if is_cut and "visit_minutes" not in place:
                report.note("taken to end in time to reach the next row", position)
                length = room
        if length:
            place.setdefault("visit_minutes", length)
    for _, place in rows:
        place.pop("until", None)


def link_orders(places: Iterable[Cells]) -> None:
    """Each comes `after` the one that has the number before it on its day."""
    numbered = [(place.pop("order"), place) for place in places if "order" in place]
    last: dict[object, Cells] = {}
    for _, place in sorted(numbered, key=lambda each: each[0]):
        if day := place.get("date") or place.get("day"):
            if day in last and not ("at" in place and "at" in last[day]):
                place.setdefault("after", [last[day]["id"]])
            last[day] = place


def _minutes(clock: str) -> int:
    return int(clock[:2]) * 60 + int(clock[3:5])
