"""A day as it is lived: its stops with their times, and its totals."""

from collections.abc import Iterable
from functools import cached_property
from itertools import takewhile
from typing import Literal, NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from tripsmith.model.problem import Break, Day, Routes
from tripsmith.model.stops import Purpose

FREE_TIME_SECONDS = 45 * 60
"""A longer wait is shown as free time."""

During = Literal["visit", "ride"]


class Stop(Struct, frozen=True):
    """A visit to the place `node`, a call at the hotel, or a `pause` at or on the way from it."""

    node: int
    travel_seconds: int
    arrive: int
    start: int
    end: int
    pause: Break | None = None
    on_time: bool = True
    """False for a visit that could not start within the rules."""
    has_way: bool = True
    """False if the leg to here cannot be travelled. It is then counted as taking no time."""
    depart: int = 0
    """When the ride to a visit begins."""
    walk_meters: int = 0
    during: During | None = None
    """A break is listed after the visit that it interrupts, or before the end of the ride."""
    meal: Break | None = None
    """The break that a visit replaces."""
    margin_seconds: int = 0
    """How early a booking is to be reached."""
    purpose: Purpose | None = None
    """Of a call at the hotel."""
    spare_seconds: int | None = None

    @property
    def is_visit(self) -> bool:
        return not self.pause and not self.purpose

    def is_hungry(self, foodless: frozenset[int]) -> bool:
        is_far = self.node in foodless and self.during != "ride"
        return bool(is_far and self.pause and self.pause.seconds and self.pause.is_meal)

    def reached_by(self, ride: "Stop") -> "Stop":
        return replace(
            self,
            travel_seconds=ride.travel_seconds,
            arrive=ride.arrive,
            depart=ride.depart,
            walk_meters=ride.walk_meters,
        )

    @property
    def free_seconds(self) -> int:
        spare = self.start - self.arrive - self.margin_seconds
        return spare if spare > FREE_TIME_SECONDS else 0


class Hop(NamedTuple):
    here: int
    there: int
    depart: int


class Timetable(Struct, frozen=True, dict=True):
    day: Day
    """With the night's hotels as its ends, where those are chosen."""
    stops: list[Stop]
    start: int
    end: int
    return_depart: int
    return_seconds: int = 0
    has_way_back: bool = True
    missed_breaks: tuple[Break, ...] = ()
    forgone: tuple[Break, ...] = ()
    """The breaks that gave way, which is no fault."""
    busy_seconds: int = 0
    busy_limit_seconds: int | None = None
    walk_meters: int = 0
    broken_limits: int = 0
    """The hard ones, as the bits of `rules.day`."""
    excess: int = 0
    """How far it passes its limits and cuts its bookings' margin, in seconds."""
    first_wait_seconds: int | None = None
    """The `Ride.wait_seconds` of its first leg."""

    @cached_property
    def legs(self) -> list[Hop]:
        """The way to each visit, and then the way back unless the day ends where it is."""
        nodes = [self.origin, *self.route]
        legs = [Hop(nodes[n], stop.node, stop.depart) for n, stop in enumerate(self.visits)]
        back = Hop(nodes[-1], self.destination, self.return_depart)
        return legs if back.here == back.there else [*legs, back]

    @property
    def way_back(self) -> Stop:
        """As a stop of no length."""
        meters = self.walk_meters - sum(stop.walk_meters for stop in self.stops)
        back = Stop(self.destination, self.return_seconds, self.end, self.end, self.end)
        return replace(
            back, has_way=self.has_way_back, depart=self.return_depart, walk_meters=meters
        )

    def ending_with(self, back: Stop) -> "Timetable":
        return replace(
            self, end=back.arrive, return_depart=back.depart, return_seconds=back.travel_seconds
        )

    @property
    def timing_faults(self) -> int:
        """How many rules about times it breaks."""
        is_late = self.late_seconds > 0 and not self.day.may_return_late
        missed = sum(not (stop.on_time and stop.has_way) for stop in self.stops)
        return missed + len(self.missed_breaks) + is_late + (not self.has_way_back)

    @property
    def visits(self) -> list[Stop]:
        return [stop for stop in self.stops if stop.is_visit]

    @property
    def route(self) -> list[int]:
        return [stop.node for stop in self.visits]

    @property
    def origin(self) -> int:
        return self.day.origin

    @property
    def destination(self) -> int:
        return [self.origin, *self.route][-1] if self.day.open_end else self.day.destination

    @property
    def seconds(self) -> int:
        """What the paper's score counts: from `start_time` on."""
        return self.end - self.day.start

    @property
    def late_seconds(self) -> int:
        return max(0, self.end - self.day.end)

    @property
    def latest_start(self) -> int:
        """When the first ride must begin. A break before it is taken at the day's origin."""
        first = next((stop for stop in self.stops if stop.is_visit or stop.travel_seconds), None)
        if self.first_wait_seconds is not None:
            return (first.depart if first else self.return_depart) + self.first_wait_seconds
        if not first:
            return self.return_depart
        if any(stop.during for stop in self.stops[: self.stops.index(first)]):
            return first.depart
        return first.start - first.travel_seconds


def opening_breaks(stops: Iterable[Stop]) -> list[Stop]:
    return list(takewhile(lambda stop: stop.pause and not stop.during, stops))


def routes_in(timetables: Iterable[Timetable]) -> Routes:
    return [timetable.route for timetable in timetables]
