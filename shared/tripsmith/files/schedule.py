"""An itinerary's rows as bookings."""

from itertools import pairwise

from tripsmith.files.moments import Moment
from tripsmith.files.report import Position, Report
from tripsmith.files.table import Cells

MINUTES_TO_MOVE_ON = 40
"""Enough for a way across a town, and to be early for a booking."""
LONGEST_SLOT_MINUTES = 150


def booking_of(moments: dict[str, Moment]) -> Cells:
    """From those of a row's columns. A date outranks a day's number, and either a weekday."""
    end = moments.pop("until", {})
    moment = {key: value for each in moments.values() for key, value in each.items()}
    if "at" in moment:
        moment.pop("when", None)
    place = {key: moment[key] for key in ("at", "until", "when", "must_visit") if key in moment}
    place |= {"until": end["at"]} if "at" in end else {}
    if "date" in moment:
        return place | {"date": moment["date"].isoformat()}
    if "day" in moment:
        return place | {"day": moment["day"]}
    return place | ({"when": f"{moment['weekday']} 00:00-24:00"} if "weekday" in moment else {})


def fit_lengths(rows: list[tuple[Position, Cells]], report: Report) -> None:
    """A timed row with no length lasts until its end, or until it is time to leave for the next."""
    timed = [(at, place) for at, place in rows if "at" in place]
    for (position, place), (_, following) in pairwise([*timed, (Position("", 0), {})]):
        start, until = _minutes(place["at"]), place.pop("until", None)
        length = (_minutes(until) - start) % (24 * 60) if until else 0
        gap = _minutes(following.get("at", "00:00")) - start
        if gap > 0 and all(place.get(key) == following.get(key) for key in ("day", "date", "when")):
            room = max(gap - MINUTES_TO_MOVE_ON, gap // 3)
            is_cut = room < length if length else gap <= LONGEST_SLOT_MINUTES
            if is_cut and "visit_minutes" not in place:
                report.note("taken to end in time to reach the next row", position)
                length = room
        if length:
            place.setdefault("visit_minutes", length)
    for _, place in rows:
        place.pop("until", None)


def _minutes(clock: str) -> int:
    return int(clock[:2]) * 60 + int(clock[3:5])
