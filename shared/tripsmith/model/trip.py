"""A validated request with its catalog rows and defaults filled in.

`Trip.to_stored()` is kept in job records, so later versions must be able to read it: add fields
with defaults, and change `FORMAT` for anything else. Times are seconds since local midnight.
"""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, timedelta
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import Break, Coverage, Day, Routes, Weights
from tripsmith.model.solver import Solver
from tripsmith.model.week import WEEKDAYS
from tripsmith.text import listed, quoted

FORMAT = 1


@dataclass(frozen=True)
class Location:
    id: str
    name: str
    lat: float | None = None
    lon: float | None = None

    @property
    def spot(self) -> tuple[float, float] | None:
        return None if self.lat is None or self.lon is None else (self.lat, self.lon)

    @property
    def label(self) -> str:
        """How messages name it."""
        return quoted(self.name) + ("" if self.name == self.id else f" (id {quoted(self.id)})")


@dataclass(frozen=True)
class Place(Location):
    visit_seconds: int = 3600
    opening_hours: str = "24/7"
    rating: float | None = None
    cost: float = 0.0
    priority: float = 1.0
    must_visit: bool = False
    booked_day: int | None = None
    """Counted from 0."""
    booked_at: int | None = None


@dataclass(frozen=True)
class Notice:
    """One of a result's `warnings`. `ids` are the places or hotels that it is about."""

    code: str
    message: str
    ids: list[str] = field(default_factory=list)

    @classmethod
    def about(cls, locations: Sequence[Location], code: str, message: str) -> Self:
        return cls(code, f"{labels(locations)}: {message}", [each.id for each in locations])


def labels(locations: Sequence[Location]) -> str:
    return listed([location.label for location in locations])


@dataclass(frozen=True, eq=False)
class Trip:
    places: list[Place]
    ends: list[Location]
    """Where days start and end. They are the nodes after the places."""
    days: list[Day]
    known_seconds: NDArray[np.int32] | None
    """[from node, to node] from the request and the catalog: see `travel.known`."""
    travel_mode: str
    start_date: str | None
    weekday: str | None
    timezone: str | None
    country: str | None
    """Only as given. Otherwise each place's own is found from its coordinates."""
    weights: Weights
    coverage: Coverage
    budget: float | None
    initial_routes: Routes | None
    solver: Solver
    notices: list[Notice]

    @property
    def nodes(self) -> list[Location]:
        return [*self.places, *self.ends]

    def date_of(self, day: int) -> date | None:
        return date.fromisoformat(self.start_date) + timedelta(day) if self.start_date else None

    def weekday_of(self, day: int) -> str | None:
        on = self.date_of(day)
        return WEEKDAYS[on.weekday()] if on else self.weekday

    def to_stored(self) -> dict[str, Any]:
        known = self.known_seconds
        return vars(self) | {
            "format": FORMAT,
            "places": _plain(self.places),
            "ends": _plain(self.ends),
            "days": [vars(day) | {"breaks": _plain(day.breaks)} for day in self.days],
            "known_seconds": (
                None if known is None else base64.b64encode(known.astype("<i4").tobytes()).decode()
            ),
            "weights": dict(vars(self.weights)),
            "solver": dict(vars(self.solver)),
            "notices": _plain(self.notices),
        }

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        values = dict(stored)
        if (found := values.pop("format", None)) != FORMAT:
            raise ValueError(f"This version reads trips of format {FORMAT}, not {found}.")
        if stored["known_seconds"] is not None:
            cells = np.frombuffer(base64.b64decode(stored["known_seconds"]), "<i4")
            values["known_seconds"] = cells.reshape(len(stored["places"]) + len(stored["ends"]), -1)
        values |= {
            "places": [Place(**place) for place in stored["places"]],
            "ends": [Location(**end) for end in stored["ends"]],
            "days": [
                Day(**day | {"breaks": tuple(Break(**each) for each in day["breaks"])})
                for day in stored["days"]
            ],
            "weights": Weights(**stored["weights"]),
            "solver": Solver(**stored["solver"]),
            "notices": [Notice(**notice) for notice in stored["notices"]],
        }
        return cls(**values)


def _plain(records: Sequence[object]) -> list[dict[str, Any]]:
    return [dict(vars(record)) for record in records]
