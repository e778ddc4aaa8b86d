"""A result as the traveller lives it: days of rides, waits, visits and breaks.

Every export reads this model, so users' text is made printable here, once. A result that an earlier
release stored lacks the later fields, and is read all the same.
"""

import datetime as dt
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from tripsmith.exports.days import Day, read_day
from tripsmith.exports.left_out import LeftOut, read_left_out
from tripsmith.exports.options import ExportError
from tripsmith.exports.spots import Result, Spot, read_spot
from tripsmith.exports.text import (
    DAY_SECONDS,
    amount,
    count,
    distance,
    duration,
    printable,
    without_ids,
)

OPENSTREETMAP_COPYRIGHT = "https://www.openstreetmap.org/copyright"


@dataclass(frozen=True)
class Timeline:
    days: list[Day]
    left_out: list[LeftOut]
    warnings: list[str]
    summary: Mapping[str, Any]
    timezone: str | None
    own_title: str
    currency: str
    pace: str | None
    other_hotels: list[tuple[Spot, int]]
    """The next best bases, each with the seconds of travel that it would add."""
    attribution: str
    """The credit that is owed for the places and streets."""
    revision: Mapping[str, Any]
    """The result's own, for `calendar_ids`. Empty for a first plan."""

    @property
    def title(self) -> str:
        return self.own_title or self.dates

    @property
    def dates(self) -> str:
        days = count(len(self.days), "day")
        first = self.days[0].date
        return f"{days} from {first.day} {first:%B %Y}" if first else f"A trip of {days}"

    def price(self, cost: float) -> str:
        return f"{amount(cost)} {self.currency}".strip()

    @property
    def hotel_advice(self) -> str:
        """Set if the one hotel was chosen from several."""
        others = "; ".join(
            f"{spot.name} ({duration(seconds)} more travel)"
            if seconds > 0
            else f"{spot.name} (no more travel)"
            for spot, seconds in self.other_hotels
        )
        # The first day may come from an airport, but every night is spent at the base.
        base = self.days[-1].origin if len(self.days) > 1 else self.days[0].ends[-1]
        return f"Stay at {base.name}. Next best: {others}." if others else ""

    @property
    def timezones(self) -> list[str]:
        zones = [self.timezone, *(step.timezone for day in self.days for step in day.steps)]
        return list(dict.fromkeys(filter(None, zones)))

    @property
    def has_straight_lines(self) -> bool:
        return any(not ride.path for day in self.days for ride in day.rides)

    @property
    def totals(self) -> dict[str, str]:
        """The headline figures by label, less those that do not apply."""
        summary = self.summary
        rating = summary["average_rating"]
        free = sum(step.seconds for day in self.days for step in day.steps if step.kind == "free")
        waiting = summary["wait_seconds"] - free
        totals = {
            "Places": f"{summary['visited']} of {summary['requested'] - len(self.other_ideas)}",
            "Cost": summary["cost"] and self.price(summary["cost"]),
            "Mean rating": rating and f"{rating:.1f}",
            "Travel": duration(summary["travel_seconds"]),
            "On foot": summary.get("walk_meters") and distance(summary["walk_meters"]),
            "Free time": free and duration(free),
            "Waiting": waiting > 0 and duration(waiting),
            "Back late by": summary["late_seconds"] and duration(summary["late_seconds"]),
        }
        return {label: figure for label, figure in totals.items() if figure}

    @property
    def ends(self) -> list[Spot]:
        """The hotels, stations and airports where days start and end, each once."""
        return list(dict.fromkeys(end for day in self.days for end in day.ends))

    @property
    def passes_midnight(self) -> bool:
        return any(day.end >= DAY_SECONDS for day in self.days)

    @property
    def other_ideas(self) -> list[LeftOut]:
        """Suggestions that the plan does without. Nobody asked for them, so they are no loss."""
        return [place for place in self.left_out if place.is_suggested]

    @property
    def losses(self) -> list[list[LeftOut]]:
        """The places asked for and left out, with those together of which the same is said.

        What has a remedy comes first, then rare causes: most of a long list has one and the same.
        """
        groups: dict[Spot | str, list[LeftOut]] = {}
        for place in self.left_out:
            if not place.is_suggested:
                stands_alone = place.advice or place.spot.note or place.spot.metadata
                groups.setdefault(place.spot if stands_alone else place.cause, []).append(place)
        return sorted(groups.values(), key=lambda group: (not group[0].advice, len(group)))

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
    names = {stop["id"]: stop["name"] for day in result["days"] for stop in day["stops"]}
    return Timeline(
        days=[read_day(day, result, start_date) for day in result["days"]],
        left_out=[read_left_out(place, names) for place in result["skipped"]],
        warnings=[without_ids(printable(warning["message"])) for warning in result["warnings"]],
        summary=result["summary"],
        timezone=result["timezone"],
        own_title=printable(result.get("title") or ""),
        currency=printable(result.get("currency") or ""),
        pace=result.get("pace"),
        other_hotels=[
            (read_spot(hotel), hotel["extra_travel_seconds"])
            for hotel in result.get("hotel_alternatives") or ()
        ],
        attribution=printable(result.get("attribution") or ""),
        revision=result.get("revision") or {},
    )
