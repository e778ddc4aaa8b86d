"""One day of a plan."""

import datetime as dt
from dataclasses import dataclass
from itertools import groupby

from tripsmith.exports.spots import Position, Result, Spot, read_spot
from tripsmith.exports.steps import Step, instant, read_steps
from tripsmith.exports.text import distance, duration, printable, seconds_of


@dataclass(frozen=True)
class Day:
    number: int
    date: dt.date | None
    weekday: str | None
    holiday: str
    origin: Spot
    destination: Spot
    has_open_end: bool
    """The day ends at its last stop, which is then its `destination`."""
    start: int
    latest_start: int
    end: int
    start_at: dt.datetime | None
    end_at: dt.datetime | None
    busy_seconds: int | None
    busy_limit_seconds: int | None
    walk_meters: int | None
    done: list[str]
    """On a day that was planned again while under way: what came before its `start`."""
    steps: list[Step]

    @property
    def rides(self) -> list[Step]:
        return [step for step in self.steps if step.kind == "ride"]

    @property
    def ends(self) -> list[Spot]:
        return [self.origin] if self.has_open_end else [self.origin, self.destination]

    @property
    def visits(self) -> list[Step]:
        return [step for step in self.steps if step.kind == "visit"]

    @property
    def route(self) -> list[Spot]:
        """Both ends and every place between; nothing on a free day."""
        between = [visit.spot for visit in self.visits]
        return [self.origin, *between, *self.ends[1:]] if self.steps else []

    @property
    def line(self) -> list[Position]:
        """The route on a map, along the streets where they are known."""
        paths = {ride.spot: ride.path for ride in self.rides}
        points = [self.origin.position] if self.steps else []
        for spot in self.route[1:]:
            points += [*paths.get(spot, ()), spot.position]
        known = [point for point in points if point]
        return [point for point, _ in groupby(known)] if any(paths.values()) else known

    @property
    def closing(self) -> str:
        return "The day ends at" if self.has_open_end else "Arrive at"

    @property
    def load(self) -> list[str]:
        """How full the day is."""
        busy = self.busy_seconds and f"busy {duration(self.busy_seconds)}"
        if busy and self.busy_limit_seconds:
            busy += f" of {duration(self.busy_limit_seconds)}"
        walk = self.walk_meters and f"{distance(self.walk_meters)} on foot"
        return [fact for fact in (busy, walk) if isinstance(fact, str)]

    @property
    def opening(self) -> str:
        """A day that opens with a break does not leave its origin until that is over."""
        first = next((step.kind for step in self.steps if step.kind not in ("wait", "free")), None)
        return "Start at" if first == "break" else "Leave"

    @property
    def may_leave_later(self) -> bool:
        first_ride = next((ride.start for ride in self.rides), self.start)
        leaves = self.start if self.opening == "Leave" else first_ride
        return self.latest_start - leaves >= 60

    @property
    def cost(self) -> float:
        return sum(visit.cost or 0 for visit in self.visits)

    @property
    def travel_seconds(self) -> int:
        return sum(ride.seconds for ride in self.rides)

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
        return f"Day {self.number}, {self.when}" if self.when else f"Day {self.number}"


def read_day(day: Result, result: Result, start_date: dt.date | None) -> Day:
    date = start_date and start_date + dt.timedelta(days=day["day"] - 1)
    # With a pace, a day starts as late as is wise: any later, and a booking would lose its margin.
    latest_start = day["start"] if result.get("pace") else day["latest_start"] or day["start"]
    return Day(
        number=day["day"],
        date=dt.date.fromisoformat(day["date"]) if day["date"] else date,
        weekday=day["weekday"],
        holiday=printable(day.get("holiday") or ""),
        origin=read_spot(day["from"]),
        destination=read_spot(day["to"]),
        has_open_end=bool(day.get("open_end")),
        start=seconds_of(day["start"]),
        latest_start=seconds_of(latest_start),
        end=seconds_of(day["end"]),
        start_at=instant(day.get("start_at")),
        end_at=instant(day.get("end_at")),
        busy_seconds=day.get("busy_seconds"),
        busy_limit_seconds=day.get("busy_limit_seconds"),
        walk_meters=day.get("walk_meters"),
        done=[printable(stop["name"]) for stop in day.get("done") or ()],
        steps=list(read_steps(day, result["travel_mode"], result["timezone"])),
    )
