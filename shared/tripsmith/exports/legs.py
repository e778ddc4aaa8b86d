"""The walks and vehicles of one journey by public transport."""

import re
from dataclasses import dataclass

from tripsmith.exports.spots import Position, Result, read_path
from tripsmith.exports.text import clock, count, distance, duration, printable, seconds_of
from tripsmith.model.names import folded


@dataclass(frozen=True)
class Leg:
    mode: str
    line: str
    headsign: str
    origin: str
    destination: str
    depart: int
    arrive: int
    meters: int | None
    stops: int | None
    headway_seconds: int | None
    """Set if the operator gives only a frequency, so that `depart` is approximate."""
    stays_on_board: bool
    colour: str | None
    path: tuple[Position, ...]

    @property
    def is_walk(self) -> bool:
        return self.mode == "foot"

    @property
    def vehicle(self) -> str:
        """Such as `Tram 4`. Some lines' names say what they are already."""
        kind = "Line" if self.mode == "transit" else self.mode.replace("_", " ").capitalize()
        is_said = folded(self.line).partition(" ")[0] == kind.lower()
        return self.line if is_said else f"{kind} {self.line}".strip()

    @property
    def directions(self) -> str:
        """What follows `vehicle`, or the whole of a walk."""
        if self.is_walk:
            length = distance(self.meters) if self.meters else duration(self.arrive - self.depart)
            return f"Walk {length} to {self.destination}"
        when = f"at {clock(self.depart)}"
        if self.headway_seconds:
            gap = duration(self.headway_seconds)
            when = f"at about {clock(self.depart)} (every {'minute' if gap == '1 min' else gap})"
        toward = f"toward {self.headsign}, " if self.headsign else ""
        board = "stay on board at" if self.stays_on_board else "from"
        stops = f" ({count(self.stops, 'stop')})" if self.stops else ""
        return (
            f"{toward}{board} {self.origin} {when} "
            f"to {self.destination} at {clock(self.arrive)}{stops}"
        )

    def __str__(self) -> str:
        return self.directions if self.is_walk else f"{self.vehicle} {self.directions}"


def read_leg(leg: Result) -> Leg:
    colour = leg.get("color") or ""
    return Leg(
        mode=printable(leg["mode"]),
        line=printable(leg["line"] or ""),
        headsign=printable(leg["headsign"] or ""),
        origin=_stop_name(leg["from"]),
        destination=_stop_name(leg["to"]),
        depart=seconds_of(leg["depart"]),
        arrive=seconds_of(leg["arrive"]),
        meters=leg.get("meters"),
        stops=leg.get("stops"),
        headway_seconds=leg.get("headway_seconds"),
        stays_on_board=bool(leg.get("stay_on_board")),
        colour=colour if re.fullmatch(r"#[0-9A-Fa-f]{6}", colour) else None,
        path=read_path(leg.get("path")),
    )


def _stop_name(stop: Result) -> str:
    platform = stop.get("platform")
    return printable(f"{stop['name']} (platform {platform})" if platform else stop["name"])
