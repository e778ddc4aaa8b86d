"""A day's steps, each with the stops that it refers to."""

import json
from urllib.parse import urlencode

import polyline

from tripsmith.model.planned_day import Step
from tripsmith.model.stops import DayEnd, Described, Leg, Nearby, Position, Stop, Way
from tripsmith.model.tags import OUTSIDE_ONLY
from tripsmith.shapes import Instant
from tripsmith.text import DAY_SECONDS, distance, duration

_GUESSES = {"visit_minutes": "length guessed", "opening_hours": "hours unknown"}
_ACCESS = {
    "unknown": "wheelchair access unknown",
    "limited": "limited wheelchair access",
    "no": "no wheelchair access",
}
_DURING = {None: None, "visit": "during the visit", "ride": "on the way"}
_TIGHT_SECONDS = 15 * 60
_TRAVEL_MODES = {"bicycle": "bicycling", "foot": "walking", "transit": "transit"}


class Stay(Step, frozen=True, kw_only=True):
    """A stop, or the wait for one."""

    at: Stop
    number: int | None
    """A visit's position in its day, from 1."""
    next_spare_seconds: int | None = None

    @property
    def marks(self) -> list[str]:
        """A few words each, on what sets it apart."""
        stop = self.at
        marks = [
            stop.ride and f"from {stop.ride.origin.name}",
            stop.exit is not stop and f"to {stop.exit.name}",
            stop.ride and stop.end >= DAY_SECONDS > stop.start and _days_later(stop.end),
            *_clock_change(self),
            "booked" * (stop.booked and not stop.ride),
            stop.meal,
            stop.purpose and stop.purpose.replace("_", " "),
            self._tightness,
            "from outside" * (OUTSIDE_ONLY in stop.tags),
            _ACCESS.get(stop.wheelchair or ""),
            "suggested" * stop.suggested,
            *map(_GUESSES.get, stop.guessed),
            _DURING[stop.during],
        ]
        return (
            [mark for mark in marks if isinstance(mark, str) and mark]
            if self.kind == stop.kind
            else []
        )

    @property
    def where(self) -> str:
        return (self.at.ride.origin if self.at.ride else self.at).name

    @property
    def _tightness(self) -> str | None:
        spare = self.at.spare_seconds
        if spare is None or spare >= _TIGHT_SECONDS or self.at.kind == "break":
            return None
        if spare == self.next_spare_seconds:
            return None  # It hangs on a later stop, which says so.
        return f"{duration(spare - spare % 60) if spare >= 60 else 'no time'} to spare"


class Ride(Step, frozen=True, kw_only=True):
    origin: Stop | DayEnd
    to: Stop | DayEnd
    way: Way
    start_at: Instant | None

    @property
    def legs(self) -> tuple[Leg, ...]:
        return self.way.legs or ()

    @property
    def line(self) -> list[Position]:
        """Along its streets where they are known, else straight."""
        points = (self.origin.position, *decoded(self.way.path), self.to.position)
        return list(filter(None, points))

    @property
    def marks(self) -> list[str]:
        return _clock_change(self)

    @property
    def directions_url(self) -> str:
        """Built from coordinates alone: a name could match a namesake in another country."""
        query = {"api": "1", "travelmode": _TRAVEL_MODES.get(self.mode or "", "driving")}
        for end, point in (("origin", self.origin), ("destination", self.to)):
            if point.position:
                query[end] = "{:.6f},{:.6f}".format(*point.position)
        return f"https://www.google.com/maps/dir/?{urlencode(query)}" if self.to.position else ""


def _clock_change(step: Step) -> list[str]:
    shift = step.clock_shift_seconds
    way = "forward" if shift > 0 else "back"
    return [f"clocks go {way} {duration(abs(shift))}"] if shift else []


def _days_later(arrival: int) -> str:
    return "arrives the next day" if arrival < 2 * DAY_SECONDS else "arrives two days later"


def decoded(path: object) -> list[Position]:
    return polyline.decode(path) if isinstance(path, str) else []


def nearby_facts(eatery: Nearby) -> str:
    return distance(eatery.walk_meters) + ("" if eatery.hours_known else ", hours unknown")


def nearby_named(stop: Stop) -> list[str]:
    return [f"{each.name} ({nearby_facts(each)})" for each in stop.nearby or ()]


def metadata_lines(place: Described) -> list[str]:
    return [
        f"{key}: {value if isinstance(value, str) else json.dumps(value, ensure_ascii=False)}"
        for key, value in (place.metadata or {}).items()
    ]


def remarks(place: Described) -> list[str]:
    """All that was carried from the request but the link, as lines of plain text."""
    tags = [f"Tags: {', '.join(place.tags)}"] if place.tags else []
    return [*(place.note or "").splitlines(), *tags, *metadata_lines(place)]
