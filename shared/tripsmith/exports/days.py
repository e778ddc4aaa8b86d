"""What exports say of a day."""

from functools import cached_property
from itertools import groupby

from tripsmith.exports.steps import Ride, Stay
from tripsmith.model.planned_day import PlannedDay
from tripsmith.model.stops import DayEnd, LegEnd, Position, Stop
from tripsmith.shapes import Clock, Instant, shaped
from tripsmith.text import distance, duration


class Day(PlannedDay, frozen=True, dict=True):
    @cached_property
    def timeline(self) -> list[Ride | Stay]:
        found: list[Ride | Stay] = []
        number, free_at = 0, self.start_at
        for step in self.steps:
            stop = None if step.stop is None else self.stops[step.stop]
            if stop and step.kind != "travel":
                is_visit = step.kind == "place"
                number += is_visit
                later = (
                    each for each in self.stops[(step.stop or 0) + 1 :] if each.kind != "break"
                )
                spare = next((each.spare_seconds for each in later), None)
                shown = number if is_visit else None
                found.append(shaped(Stay, step, at=stop, number=shown, next_spare_seconds=spare))
                free_at = free_at if stop.during else stop.end_at
            else:
                origin = self.origin if step.from_stop is None else self.stops[step.from_stop].exit
                to, way = (stop, stop.way) if stop else (self.to, self.way_back)
                found.append(shaped(Ride, step, origin=origin, to=to, way=way, start_at=free_at))
        return found

    @property
    def rides(self) -> list[Ride]:
        return [step for step in self.timeline if isinstance(step, Ride)]

    @property
    def parked_at(self) -> list[LegEnd]:
        """Where the vehicle is left, if there is a walk on from there."""
        return [leg.to for ride in self.rides for leg in ride.legs[:-1] if leg.is_parked]

    @property
    def stays(self) -> list[Stay]:
        """Its visits."""
        return [step for step in self.timeline if isinstance(step, Stay) and step.number]

    @property
    def calls(self) -> list[Stop]:
        """Its stops, but for the breaks that are taken where the traveller already is."""
        return [stop for stop in self.stops if stop.kind != "break" or stop.travel_seconds]

    @property
    def route(self) -> list[Stop | DayEnd]:
        """Both ends and every call between; nothing on a free day."""
        return [point for point, _, _ in self.passages]

    @property
    def passages(self) -> list[tuple[Stop | DayEnd, Clock, Instant | None]]:
        """The `route`, with its times."""
        found: list[tuple[Stop | DayEnd, Clock, Instant | None]] = []
        for stop in self.calls:
            found.append((stop, stop.start, stop.start_at))
            found += [(stop.exit, stop.end, stop.end_at)] * (stop.exit is not stop)
        last = [] if self.open_end else [(self.to, self.end, self.end_at)]
        return [(self.origin, self.start, self.start_at), *found, *last] if self.steps else []

    @cached_property
    def line(self) -> list[Position]:
        """The route on a map, along the streets where they are known."""
        if any(ride.way.path for ride in self.rides):
            return [point for point, _ in groupby(p for ride in self.rides for p in ride.line)]
        return [point.position for point in self.route if point.position]

    @property
    def opening(self) -> str:
        """A day that opens with a break does not leave its origin until that is over."""
        first = next((step.kind for step in self.steps if step.kind not in ("wait", "free")), None)
        return "Start at" if first in ("break", "ride", "hotel") else "Leave"

    @property
    def closing(self) -> str:
        return "The day ends at" if self.open_end else "Arrive at"

    @property
    def may_leave_later(self) -> bool:
        first_ride = next((ride.start for ride in self.rides), self.start)
        leaves = self.start if self.opening == "Leave" else first_ride
        return self.latest_start - leaves >= 60

    @property
    def load(self) -> list[str]:
        """How full the day is."""
        busy = self.busy_seconds and f"busy {duration(self.busy_seconds)}"
        if busy and self.busy_limit_seconds:
            busy += f" of {duration(self.busy_limit_seconds)}"
        walk = self.walk_meters and f"{distance(self.walk_meters)} on foot"
        return [fact for fact in (busy, walk) if isinstance(fact, str)]

    @property
    def when(self) -> str:
        if self.date:
            return f"{self.date:%A} {self.date.day} {self.date:%B %Y}"
        return (self.weekday or "").capitalize()

    @property
    def caveat(self) -> str:
        """Set when a date was given afterwards and falls on another weekday than was planned."""
        planned = (self.weekday or "").capitalize()
        if self.date and planned and planned != f"{self.date:%A}":
            return f"Planned with {planned}'s opening hours: check those of {self.date:%A}."
        return ""

    @property
    def title(self) -> str:
        return f"Day {self.day}, {self.when}" if self.when else f"Day {self.day}"
