"""The stretches of a day: rides, free time, waits, visits and breaks."""

import datetime as dt
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from tripsmith.exports.legs import Leg, read_leg
from tripsmith.exports.spots import Position, Result, Spot, read_path, read_spot
from tripsmith.exports.text import distance, duration, printable, seconds_of

_VERBS = {"foot": "Walk", "bicycle": "Cycle", "car": "Drive", "transit": "Ride"}
_GUESSES = {"visit_minutes": "length guessed", "opening_hours": "hours unknown"}


@dataclass(frozen=True)
class Eatery:
    spot: Spot
    walk_meters: int
    has_known_hours: bool

    @property
    def facts(self) -> str:
        return distance(self.walk_meters) + ("" if self.has_known_hours else ", hours unknown")


@dataclass(frozen=True)
class Step:
    """Times are seconds from the day's midnight, on the local clock."""

    kind: Literal["ride", "free", "wait", "visit", "break"]
    start: int
    end: int
    spot: Spot
    """For a ride, where it ends."""
    timezone: str | None = None
    start_at: dt.datetime | None = None
    end_at: dt.datetime | None = None
    break_seconds: int = 0
    """Of the breaks inside a visit or a ride. They follow it as steps of their own."""

    # A ride's
    origin: Spot | None = None
    mode: str = "car"
    meters: int | None = None
    path: tuple[Position, ...] = ()
    legs: tuple[Leg, ...] = ()
    clock_shift_seconds: int = 0
    """How far the clocks are ahead where it ends."""

    # A visit's
    number: int | None = None
    """Its position in its day, from 1."""
    cost: float | None = None
    rating: float | None = None
    is_booked: bool = False
    is_suggested: bool = False
    meal: str = ""
    guessed: tuple[str, ...] = ()

    # A wait's
    is_early: bool = False
    """It is the time in hand before a booking."""

    # A break's
    during: str | None = None
    nearby: tuple[Eatery, ...] = ()

    @property
    def seconds(self) -> int:
        return self.end - self.start - self.clock_shift_seconds - self.break_seconds

    @property
    def length(self) -> str:
        """Between the minutes that a watch shows, so that a timetable adds up as printed."""
        minutes = (self.start + self.seconds) // 60 - self.start // 60
        return "<1 min" if self.seconds and not minutes else duration(minutes * 60)

    @property
    def verb(self) -> str:
        return _VERBS[self.mode]

    @property
    def extent(self) -> str:
        """A ride's length, and its distance where that is known."""
        return f"{self.length}, {distance(self.meters)}" if self.meters else self.length

    @property
    def line(self) -> list[Position]:
        """A ride on the map: along its streets where they are known, else straight."""
        ends = [spot.position if spot else None for spot in (self.origin, self.spot)]
        return [point for point in (ends[0], *self.path, ends[1]) if point]

    @property
    def marks(self) -> list[str]:
        """A few words each, on what sets this step apart."""
        shift = self.clock_shift_seconds
        marks = [
            self.is_booked and "booked",
            self.meal,
            self.is_suggested and "suggested",
            *(_GUESSES.get(name) for name in self.guessed),
            self.during and {"visit": "during the visit", "ride": "on the way"}[self.during],
            shift and f"clocks go {'forward' if shift > 0 else 'back'} {duration(abs(shift))}",
        ]
        return [mark for mark in marks if isinstance(mark, str) and mark]


def read_steps(day: Result, mode: str, timezone: str | None) -> Iterator[Step]:
    """`mode` and `timezone` are the trip's, for stops that have none of their own."""
    start = seconds_of(day["start"])
    origin_zone = day["from"].get("timezone") or timezone
    last = Step("wait", start, start, read_spot(day["from"]), origin_zone)
    last = replace(last, end_at=instant(day.get("start_at")))
    here, visits = last.spot, 0
    on_the_way: list[Step] = []
    for index, stop in enumerate(day["stops"]):
        step = _stay(stop, last.timezone)
        if step.during:
            if step.during == "ride":
                on_the_way.append(step)
            else:
                yield step
            continue
        arrive = seconds_of(stop["arrive"])
        if stop["travel_seconds"]:
            yield _ride(stop, "travel", here, last, replace(step, start=arrive), on_the_way, mode)
        yield from on_the_way
        on_the_way = []
        yield from _waits(step, arrive, stop.get("free_seconds") or 0)
        if step.kind == "visit":
            here, visits = step.spot, visits + 1
            inside = _seconds_of_breaks_inside(day["stops"][index + 1 :])
            step = replace(step, number=visits, break_seconds=inside)
        yield (last := step)
    if day["return_seconds"]:
        end, zone = seconds_of(day["end"]), day["to"].get("timezone") or origin_zone
        home = Step("wait", end, end, read_spot(day["to"]), zone, instant(day.get("end_at")))
        yield _ride(day, "return", here, last, home, on_the_way, mode)
    yield from on_the_way


def instant(text: str | None) -> dt.datetime | None:
    return dt.datetime.fromisoformat(text) if text else None


def _stay(stop: Result, timezone: str | None) -> Step:
    return Step(
        "break" if stop["kind"] == "break" else "visit",
        seconds_of(stop["start"]),
        seconds_of(stop["end"]),
        read_spot(stop),
        timezone=stop.get("timezone") or timezone,
        start_at=instant(stop.get("start_at")),
        end_at=instant(stop.get("end_at")),
        cost=None if stop["kind"] == "break" else stop["cost"],
        rating=stop.get("rating"),
        is_booked=bool(stop.get("booked")),
        is_suggested=bool(stop.get("suggested")),
        meal=printable(stop.get("meal") or ""),
        guessed=tuple(stop.get("guessed") or ()),
        during=stop.get("during"),
        nearby=tuple(
            Eatery(read_spot(each), each["walk_meters"], each["hours_known"])
            for each in stop.get("nearby") or ()
        ),
    )


def _waits(step: Step, arrive: int, free_seconds: int) -> Iterator[Step]:
    if free_seconds:
        yield Step("free", arrive, arrive + free_seconds, step.spot)
    if step.start > arrive + free_seconds:
        yield Step("wait", arrive + free_seconds, step.start, step.spot, is_early=step.is_booked)


def _seconds_of_breaks_inside(following: list[Result]) -> int:
    seconds = 0
    for stop in following:
        if stop.get("during") != "visit":
            break
        seconds += seconds_of(stop["end"]) - seconds_of(stop["start"])
    return seconds


def _ride(
    fields: Result,
    prefix: str,
    origin: Spot,
    before: Step,
    after: Step,
    breaks: list[Step],
    mode: str,
) -> Step:
    """`fields` is a stop, with the prefix `travel`, or a day, with `return`."""
    path, legs = ("path", "legs") if prefix == "travel" else ("return_path", "return_legs")
    break_seconds = sum(each.seconds for each in breaks)
    start = after.start - fields[f"{prefix}_seconds"] - break_seconds
    # The ride leaves when the step before it ends, so any gap is the change of clocks.
    shift = start - before.end if _clocks_differ(before, after) else 0
    return Step(
        "ride",
        start - shift,
        after.start,
        after.spot,
        timezone=after.timezone,
        start_at=before.end_at,
        end_at=after.start_at if prefix == "return" else None,
        break_seconds=break_seconds,
        origin=origin,
        mode=fields.get(f"{prefix}_mode") or mode,
        meters=fields.get(f"{prefix}_meters"),
        path=read_path(fields.get(path)),
        legs=tuple(map(read_leg, fields.get(legs) or ())),
        clock_shift_seconds=shift,
    )


def _clocks_differ(before: Step, after: Step) -> bool:
    if before.end_at and after.start_at:
        return before.end_at.utcoffset() != after.start_at.utcoffset()
    return before.timezone != after.timezone
