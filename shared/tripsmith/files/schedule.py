"""An itinerary's rows as bookings."""

import re
from collections.abc import Iterable
from itertools import groupby, pairwise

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
_LONGEST_GAP_MINUTES = 450
_PLAIN = re.compile(r"([6-9]|1[01])([:.]\d\d)?")
_EVENING = re.compile(r"(?i)\b(dinner|drinks|cocktails)\b|^supper\b")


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
    """A plain 7:30 is in the evening for a dinner, or if that puts its day's rows in order."""
    timed = [(at, place, place.pop("written", "")) for at, place in rows if "at" in place]
    has_24_hours = any(re.match(r"1[3-9]|2\d", written) for *_, written in timed)
    for _, group in groupby(timed, lambda each: _day_of(each[1])):
        day, starts = list(group), [0]
        for _, place, written in day:
            start = _minutes(place["at"])
            # Nothing starts at ten at night after an empty evening.
            is_next = starts[-1] >= max(_HALF_DAY, start + _HALF_DAY - _LONGEST_GAP_MINUTES)
            starts.append(start + _HALF_DAY * bool(is_next and _PLAIN.fullmatch(written)))
        is_in_order = not has_24_hours and starts == sorted(starts)
        for (position, place, written), start in zip(day, starts[1:], strict=True):
            is_later = is_in_order and start != _minutes(place["at"])
            if is_later or (_PLAIN.fullmatch(written) and _EVENING.search(place.get("name", ""))):
                for key in {"at", "until"} & place.keys():
                    place[key] = _in_the_evening(place[key])
                report.note("a time such as 7:30 was read as 19:30", position)


def _in_the_evening(clock: str) -> str:
    """Or in the night that follows."""
    minutes = _minutes(clock) % _HALF_DAY
    return brief_clock((minutes + _HALF_DAY * (minutes >= _HALF_DAY // 2)) * 60)


def _day_of(place: Cells) -> list[object]:
    return [place.get(key) for key in ("day", "date", "when")]


def fit_lengths(rows: list[tuple[Position, Cells]], report: Report) -> None:
    """A timed row with no length lasts until its end, or until it is time to leave for the next."""
    timed = [(at, place) for at, place in rows if "at" in place]
    for (position, place), (_, following) in pairwise([*timed, (Position("", 0), {})]):
        start, until = _minutes(place["at"]), place.pop("until", None)
        length = (_minutes(until) - start) % (24 * 60) if until else 0
        gap = _minutes(following.get("at", "00:00")) - start
        if gap > 0 and _day_of(place) == _day_of(following):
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
