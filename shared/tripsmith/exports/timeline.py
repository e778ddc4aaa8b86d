"""What exports say of a whole trip. All read this, so users' text is made printable here, once."""

import datetime as dt
import re
from collections.abc import Mapping
from typing import Any

from msgspec.structs import asdict, replace

from tripsmith.exports.days import Day
from tripsmith.exports.options import ExportError
from tripsmith.model.itinerary import Itinerary, Skipped
from tripsmith.model.stops import DayEnd, Point
from tripsmith.shapes import Shape, shaped
from tripsmith.text import DAY_SECONDS, amount, counted, distance, duration, listed, one_line

OPENSTREETMAP_COPYRIGHT = "https://www.openstreetmap.org/copyright"

_FORMS = {"url": re.compile(r"https?://.*", re.IGNORECASE), "color": re.compile("#[0-9A-Fa-f]{6}")}


class Timeline(Itinerary, frozen=True, kw_only=True):
    days: tuple[Day, ...]

    @property
    def heading(self) -> str:
        return self.title or self.dates

    @property
    def dates(self) -> str:
        days, first = counted(len(self.days), "day"), self.days[0].date
        return f"{days} from {first.day} {first:%B %Y}" if first else f"A trip of {days}"

    def price(self, cost: float) -> str:
        return f"{amount(cost)} {self.currency or ''}".strip()

    @property
    def hotel_advice(self) -> str:
        """Set if the one hotel was chosen from several."""
        others = "; ".join(
            f"{hotel.name} ({duration(extra) if extra > 0 else 'no'} more travel)"
            for hotel in self.hotel_alternatives
            for extra in [hotel.extra_travel_seconds]
        )
        # The first day may come from an airport, but every night is spent at the base.
        base = self.days[-1].origin if len(self.days) > 1 else self.days[0].ends[-1]
        return f"Stay at {base.name}. Next best: {others}." if others else ""

    @property
    def timezones(self) -> list[str]:
        zones = [self.timezone, *(point.timezone for day in self.days for point in day.route)]
        return list(dict.fromkeys(filter(None, zones)))

    @property
    def has_straight_lines(self) -> bool:
        return any(not ride.way.path for day in self.days for ride in day.rides)

    @property
    def totals(self) -> dict[str, str]:
        """The headline figures by label, less those that do not apply."""
        summary = self.summary
        free = sum(stop.free_seconds for day in self.days for stop in day.stops)
        waiting = summary.wait_seconds - free
        totals = {
            "Places": f"{summary.visited} of {summary.requested - len(self.other_ideas)}",
            "Cost": summary.cost and self.price(summary.cost),
            "Mean rating": summary.average_rating and f"{summary.average_rating:.1f}",
            "Travel": duration(summary.travel_seconds),
            "On foot": summary.walk_meters and distance(summary.walk_meters),
            "Free time": free and duration(free),
            "Waiting": waiting > 0 and duration(waiting),
            "Back late by": summary.late_seconds and duration(summary.late_seconds),
        }
        return {label: figure for label, figure in totals.items() if isinstance(figure, str)}

    @property
    def ends(self) -> list[DayEnd]:
        """The hotels, stations and airports where days start and end, each once."""
        return list(dict.fromkeys(end for day in self.days for end in day.ends))

    @property
    def passes_midnight(self) -> bool:
        return any(day.end >= DAY_SECONDS for day in self.days)

    @property
    def other_ideas(self) -> list[Skipped]:
        """Suggestions that the plan does without. Nobody asked for them, so they are no loss."""
        return [place for place in self.skipped if place.suggested]

    @property
    def losses(self) -> list[list[Skipped]]:
        """The places asked for and left out, with those together of which the same is said.

        What has a remedy comes first, then rare causes: most of a long list has one and the same.
        """
        groups: dict[int | str, list[Skipped]] = {}
        for index, place in enumerate(self.skipped):
            if not place.suggested:
                stands_alone = place.remedies or place.note or place.metadata
                groups.setdefault(index if stands_alone else place.cause, []).append(place)
        return sorted(groups.values(), key=lambda group: (not group[0].remedies, len(group)))

    def advice(self, place: Skipped) -> str:
        if not place.remedies:
            return ""
        names = {stop.id: stop.name for day in self.days for stop in day.visits}
        ways = (
            f"on day {remedy.day} in place of {listed([names.get(i, i) for i in remedy.drop])}"
            if remedy.drop
            else f"if day {remedy.day} is {duration(60 * remedy.add_minutes)} longer"
            if remedy.add_minutes
            else f"on day {remedy.day} as it is"
            for remedy in place.remedies
        )
        return f"It fits {', or '.join(ways)}."

    def require_positions(self) -> None:
        if not any(point.position for day in self.days for point in (*day.ends, *day.visits)):
            raise ExportError(
                "coordinates_required",
                "No place in this plan has coordinates, so there is nothing to put on a map. "
                "Give the places lat and lon, or export as csv, html or ics.",
            )


def timeline_of(itinerary: Itinerary, start_date: dt.date | None = None) -> Timeline:
    """`start_date` dates a trip that has no dates of its own."""
    planned_for = itinerary.days[0].date
    if start_date and planned_for and planned_for != start_date:
        raise ExportError(
            "already_dated",
            f"This trip was planned for the opening hours of {planned_for} onwards. "
            "To move it, plan it again with the new start_date.",
        )
    shown: Itinerary = _printable(itinerary)
    days = tuple(
        shaped(
            Day,
            day,
            date=start_date + dt.timedelta(day.day - 1) if start_date else day.date,
            # With a pace, a day starts as late as is wise: a booking would lose its margin.
            latest_start=day.start if shown.pace else day.latest_start,
        )
        for day in shown.days
    )
    return shaped(Timeline, shown, days=days)


def _printable(value: Any, name: str = "") -> Any:
    """`name` is that of the field which holds it."""
    if isinstance(value, str):
        if name == "note":
            return "\n".join(filter(None, map(one_line, value.splitlines())))
        text = one_line(value)
        return text if name not in _FORMS or _FORMS[name].fullmatch(text) else None
    if isinstance(value, Shape):
        fields = {key: _printable(inner, key) for key, inner in asdict(value).items() if inner}
        if isinstance(value, Point):
            fields["name"] = value.shown
        return replace(value, **fields)
    if isinstance(value, Mapping):
        return {one_line(key): _printable(inner) for key, inner in value.items()}
    return type(value)(map(_printable, value)) if isinstance(value, list | tuple) else value
