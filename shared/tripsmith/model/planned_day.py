"""One day of an itinerary, and the steps in which it is lived."""

import datetime as dt
from collections.abc import Iterator
from itertools import takewhile
from typing import Annotated, Literal

from msgspec import UNSET, UnsetType, field
from msgspec.structs import force_setattr, replace

from tripsmith.model.stops import DayEnd, DoneStop, Leg, Mode, Stop, StopKind, Way
from tripsmith.shapes import Clock, Instant, Shape, Written
from tripsmith.text import distance, duration

Weekday = Literal["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"]
VERBS = {"foot": "Walk", "bicycle": "Cycle", "car": "Drive", "taxi": "Taxi", "transit": "Ride"}


class Step(Shape, frozen=True):
    """A stretch of a day. A break inside a visit or a ride follows it, as a step of its own."""

    kind: Annotated[
        Literal["travel", "free", "wait", StopKind],
        "Its stop's `kind`, or the `travel`, `free` time or `wait` that leads to it",
    ]
    start: Annotated[Clock, "By the clocks where it starts and ends"]
    end: Clock
    seconds: Annotated[int, "Its length, without the breaks inside it or a change of clocks"]
    stop: Annotated[
        int | None, "Its index in `stops`. Left out for the travel to the day's `to`"
    ] = None
    from_stop: Annotated[
        int | None, "Travel only: the stop that it leaves. Left out for the day's `from`"
    ] = None
    mode: Annotated[Mode | None, "Travel only. Its `path` and `legs` are its stop's"] = None
    meters: Annotated[int | None, "Travel only, if it is known"] = None
    clock_shift_seconds: Annotated[int, "How far the clocks are ahead where the travel ends"] = 0
    text: Annotated[str, "Travel and waits only: such as `Walk 6 min, 450 m`"] = ""

    @property
    def length(self) -> str:
        """Between the minutes that a watch shows, so that a timetable adds up as printed."""
        minutes = (self.start + self.seconds) // 60 - self.start // 60
        return "<1 min" if self.seconds and not minutes else duration(minutes * 60)

    @property
    def verb(self) -> str:
        return VERBS.get(self.mode or "", "Travel")

    @property
    def extent(self) -> str:
        return f"{self.length}, {distance(self.meters)}" if self.meters else self.length


class PlannedDay(Written, frozen=True, kw_only=True):
    day: Annotated[int, "Counted from 1"]
    date: Annotated[dt.date | None, "Null without a `start_date`"] = None
    weekday: Annotated[Weekday | None, "Whose opening hours apply"] = None
    holiday: Annotated[str | None, "Its public holiday, if any"] = None
    origin: Annotated[DayEnd, "Where it starts and ends, each with its `timezone`"] = field(
        name="from"
    )
    to: DayEnd
    start: Annotated[Clock, "Its `start_time`, or with `pace` when the traveller leaves"]
    latest_start: Annotated[Clock, "The latest departure that changes no visit"]
    end: Annotated[Clock, "When its last ride ends"]
    start_at: Annotated[Instant | None, "In ISO 8601, if the trip has dates and a zone"] = None
    end_at: Instant | None = None
    return_seconds: Annotated[int, "Its last ride, described like the way to a stop"] = 0
    return_mode: Mode | None = None
    return_meters: int | None = None
    return_path: str | None = None
    return_legs: tuple[Leg, ...] | UnsetType = UNSET
    open_end: Annotated[bool, "It ends at its last stop, which is then `to`"] = False
    busy_seconds: Annotated[int, "Its visits and travel, and its limit on them, if any"] = 0
    busy_limit_seconds: int | None = None
    walk_meters: Annotated[int, "Its walking between stops"] = 0
    fitness: Annotated[float, "The paper's score of this day alone"] = 0
    done: Annotated[tuple[DoneStop, ...] | UnsetType, "After `now`: what came before `from`"] = (
        UNSET
    )
    stops: Annotated[tuple[Stop, ...], "In order"]
    steps: Annotated[
        tuple[Step, ...], "Everything from `start` to `end` in order, travel and waits included"
    ] = ()

    def __post_init__(self) -> None:
        """However a day is made, read or replaced, its steps are those of its stops."""
        force_setattr(self, "steps", tuple(_worded(step, self) for step in _steps(self)))

    @property
    def visits(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.kind == "place"]

    @property
    def all_visits(self) -> list[Stop | DoneStop]:
        """Those that are done, and then the rest."""
        return [*(stop for stop in self.done or () if stop.kind == "place"), *self.visits]

    @property
    def ends(self) -> list[DayEnd]:
        return [self.origin] if self.open_end else [self.origin, self.to]

    @property
    def way_back(self) -> Way:
        line, legs = self.return_path, self.return_legs
        return Way(self.return_seconds, self.return_mode, self.return_meters, line, legs)


def _steps(day: PlannedDay) -> Iterator[Step]:
    here: int | None = None
    last: Stop | None = None
    on_the_way: list[Step] = []

    def travel(way: Way, index: int | None, arrive: Clock) -> Iterator[Step]:
        if way.seconds:
            start = arrive - way.seconds - sum(each.seconds for each in on_the_way)
            # It leaves when the step before it ends, so any gap is the change of clocks.
            has_shift = _clocks_differ(day, last, None if index is None else day.stops[index])
            shift = start - (last.end if last else day.start) if has_shift else 0
            times = Clock(start - shift), arrive, way.seconds
            yield Step("travel", *times, index, here, way.mode, way.meters, shift)
        yield from on_the_way
        on_the_way.clear()

    for index, stop in enumerate(day.stops):
        seconds = stop.end - stop.start
        if stop.during == "ride":
            on_the_way.append(Step(stop.kind, stop.start, stop.end, seconds, index))
            continue
        if not stop.during:
            yield from travel(stop.way, index, stop.arrive)
            free_until = Clock(stop.arrive + stop.free_seconds)
            if stop.free_seconds:
                yield Step("free", stop.arrive, free_until, stop.free_seconds, index)
            if stop.start > free_until:
                yield Step("wait", free_until, stop.start, stop.start - free_until, index)
            inside = takewhile(lambda each: each.during == "visit", day.stops[index + 1 :])
            seconds -= sum(each.end - each.start for each in inside)
            has_stayed = stop.kind == "break" and not stop.travel_seconds
            here, last = here if has_stayed else index, stop
        if stop.ride:
            seconds, shift = stop.ride.seconds, seconds - stop.ride.seconds
            yield Step("ride", stop.start, stop.end, seconds, index, clock_shift_seconds=shift)
        else:
            yield Step(stop.kind, stop.start, stop.end, seconds, index)
    yield from travel(day.way_back, None, day.end)


def _worded(step: Step, day: PlannedDay) -> Step:
    if step.kind == "wait":
        is_early = step.stop is not None and day.stops[step.stop].booked
        return replace(step, text=f"{step.length} early" if is_early else f"Wait {step.length}")
    return replace(step, text=f"{step.verb} {step.extent}") if step.kind == "travel" else step


def _clocks_differ(day: PlannedDay, here: Stop | None, there: Stop | None) -> bool:
    """None stands for the day's own ends."""
    left, reached = here.end_at if here else day.start_at, there.start_at if there else day.end_at
    if left and reached:
        return left.utcoffset() != reached.utcoffset()
    return (here.ride.to if here and here.ride else here or day.origin).timezone != (
        there or day.to
    ).timezone
