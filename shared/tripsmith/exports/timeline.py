"""A result as the traveller lives it: days of rides, waits, visits and breaks.

Every export reads this model, so users' text is made printable here, once.
"""

import datetime as dt
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal

from tripsmith.exports.options import ExportError
from tripsmith.exports.text import DAY_SECONDS, amount, count, duration, printable

Result = Mapping[str, Any]


@dataclass(frozen=True)
class Spot:
    id: str | None
    name: str
    position: tuple[float, float] | None
    """Latitude and longitude; a trip planned from a matrix may have none."""


@dataclass(frozen=True)
class Step:
    """A stretch of a day, in seconds from its midnight. A ride's `spot` is where it ends."""

    kind: Literal["ride", "wait", "visit", "break"]
    start: int
    end: int
    spot: Spot
    origin: Spot | None = None
    number: int | None = None
    """A visit's position in its day, from 1."""
    cost: float | None = None
    rating: float | None = None

    @property
    def seconds(self) -> int:
        return self.end - self.start

    @property
    def length(self) -> str:
        """Between the minutes that a watch shows, so that a timetable adds up as printed."""
        minutes = self.end // 60 - self.start // 60
        return "<1 min" if self.seconds and not minutes else duration(minutes * 60)


@dataclass(frozen=True)
class Day:
    number: int
    date: dt.date | None
    weekday: str | None
    origin: Spot
    destination: Spot
    start: int
    latest_start: int
    end: int
    steps: list[Step]

    @property
    def visits(self) -> list[Step]:
        return [step for step in self.steps if step.kind == "visit"]

    @property
    def route(self) -> list[Spot]:
        """Both ends and every place between; nothing on a free day."""
        between = [visit.spot for visit in self.visits]
        return [self.origin, *between, self.destination] if self.steps else []

    @property
    def opening(self) -> str:
        """A day that opens with a break does not leave its origin until that is over."""
        first = next((step.kind for step in self.steps if step.kind != "wait"), None)
        return "Start at" if first == "break" else "Leave"

    @property
    def may_leave_later(self) -> bool:
        first_ride = next((step.start for step in self.steps if step.kind == "ride"), self.start)
        leaves = self.start if self.opening == "Leave" else first_ride
        return self.latest_start - leaves >= 60

    @property
    def cost(self) -> float:
        return sum(visit.cost or 0 for visit in self.visits)

    @property
    def travel_seconds(self) -> int:
        return sum(step.seconds for step in self.steps if step.kind == "ride")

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


@dataclass(frozen=True)
class LeftOut:
    spot: Spot
    reason: str
    message: str


@dataclass(frozen=True)
class Timeline:
    days: list[Day]
    left_out: list[LeftOut]
    warnings: list[str]
    summary: Mapping[str, Any]
    timezone: str | None
    travel_mode: str

    @property
    def title(self) -> str:
        days = count(len(self.days), "day")
        first = self.days[0].date
        return f"{days} from {first.day} {first:%B %Y}" if first else f"A trip of {days}"

    @property
    def ride_verb(self) -> str:
        return {"foot": "Walk", "bicycle": "Cycle"}.get(self.travel_mode, "Drive")

    @property
    def totals(self) -> dict[str, str]:
        """The headline figures by label, less those that do not apply."""
        summary = self.summary
        rating = summary["average_rating"]
        totals = {
            "Places": f"{summary['visited']} of {summary['requested']}",
            "Cost": amount(summary["cost"]),
            "Mean rating": rating and f"{rating:.1f}",
            "Travel": duration(summary["travel_seconds"]),
            "Waiting": summary["wait_seconds"] and duration(summary["wait_seconds"]),
            "Back late by": summary["late_seconds"] and duration(summary["late_seconds"]),
        }
        return {label: figure for label, figure in totals.items() if figure}

    @property
    def ends(self) -> list[Spot]:
        """The hotels, stations and airports where days start and end, each once."""
        return list(dict.fromkeys(end for d in self.days for end in (d.origin, d.destination)))

    @property
    def passes_midnight(self) -> bool:
        return any(day.end >= DAY_SECONDS for day in self.days)

    @property
    def left_out_by_message(self) -> dict[str, list[Spot]]:
        """Rare reasons first: most of a long wish list is left out for one and the same."""
        groups: dict[str, list[Spot]] = {}
        for place in self.left_out:
            groups.setdefault(place.message, []).append(place.spot)
        return dict(sorted(groups.items(), key=lambda group: len(group[1])))

    def require_positions(self) -> None:
        spots = self.ends + [visit.spot for day in self.days for visit in day.visits]
        if not any(spot.position for spot in spots):
            raise ExportError(
                "coordinates_required",
                "No place in this plan has coordinates, so there is nothing to put on a map. "
                "Give the places lat and lon, or export as csv, html or ics.",
            )


def read_timeline(result: Result, start_date: dt.date | None = None) -> Timeline:
    """`start_date` dates a trip that has no dates of its own."""
    planned_for = result["days"][0]["date"]
    if start_date and planned_for and planned_for != start_date.isoformat():
        raise ExportError(
            "already_dated",
            f"This trip was planned for the opening hours of {planned_for} onwards. "
            "To move it, plan it again with the new start_date.",
        )
    return Timeline(
        days=[_day(day, start_date) for day in result["days"]],
        left_out=[
            LeftOut(_spot(place), place["reason"], printable(place["message"]))
            for place in result["skipped"]
        ],
        warnings=[printable(warning["message"]) for warning in result["warnings"]],
        summary=result["summary"],
        timezone=result["timezone"],
        travel_mode=result["travel_mode"],
    )


def _day(day: Result, start_date: dt.date | None) -> Day:
    date = start_date and start_date + dt.timedelta(days=day["day"] - 1)
    return Day(
        number=day["day"],
        date=dt.date.fromisoformat(day["date"]) if day["date"] else date,
        weekday=day["weekday"],
        origin=_spot(day["from"]),
        destination=_spot(day["to"]),
        start=_seconds(day["start"]),
        latest_start=_seconds(day["latest_start"] or day["start"]),
        end=_seconds(day["end"]),
        steps=list(_steps(day)),
    )


def _steps(day: Result) -> Iterator[Step]:
    here, visits = _spot(day["from"]), 0
    for stop in day["stops"]:
        spot = _spot(stop)
        arrive, start, end = (_seconds(stop[key]) for key in ("arrive", "start", "end"))
        if stop["travel_seconds"]:
            yield Step("ride", arrive - stop["travel_seconds"], arrive, spot, origin=here)
        if start > arrive:
            yield Step("wait", arrive, start, spot)
        if stop["kind"] == "break":
            yield Step("break", start, end, spot)
        else:
            here, visits = spot, visits + 1
            yield Step(
                "visit", start, end, spot, number=visits, cost=stop["cost"], rating=stop["rating"]
            )
    if day["return_seconds"]:
        end = _seconds(day["end"])
        yield Step("ride", end - day["return_seconds"], end, _spot(day["to"]), origin=here)


def _spot(place: Result) -> Spot:
    lat, lon = place["lat"], place["lon"]
    place_id = None if place["id"] is None else printable(place["id"])
    name = printable(place["name"] or "") or place_id or "Unnamed"
    return Spot(place_id, name, None if lat is None or lon is None else (lat, lon))


def _seconds(time: str) -> int:
    hours, minutes, seconds = map(int, time.split(":"))
    return hours * 3600 + minutes * 60 + seconds
