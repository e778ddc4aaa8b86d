"""A validated request with its catalog rows and defaults filled in.

`Trip.to_stored()` is kept in job records, so later versions must be able to read it: add fields
as keyword-only ones with defaults, which are stored only when set, and change `FORMAT` for anything
else. Times are seconds since local midnight.
"""

import base64
from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field, fields
from datetime import date, timedelta
from functools import cache
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.order import with_predecessors
from tripsmith.model.problem import Break, Coverage, Day, Group, Routes, Weights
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
    _: KW_ONLY
    timezone: str | None = None
    """Only if it keeps a zone other than the trip's."""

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
    _: KW_ONLY
    popularity: float | None = None
    tags: tuple[str, ...] = ()
    note: str | None = None
    url: str | None = None
    metadata: dict[str, Any] | None = field(default=None, hash=False)
    meal: tuple[str, ...] = ()
    """The names of the breaks that it may replace, as the breaks spell them."""
    when: str | None = None
    """One of `hours.when.WHEN_WORDS`, or an expression of hours."""
    entry_times: tuple[int, ...] = ()
    last_entry_seconds: int = 0
    on_days: tuple[int, ...] | None = None
    """Counted from 0."""
    after: tuple[int, ...] = ()
    suggested: bool = False
    guessed: tuple[str, ...] = ()
    """The fields that are a default, or that a region's catalog only guessed."""


@dataclass(frozen=True)
class Notice:
    """One of a result's `warnings`. `ids` are the places or hotels that it is about."""

    code: str
    message: str
    ids: list[str] = field(default_factory=list)

    @classmethod
    def about(cls, locations: Sequence[Location], code: str, message: str) -> Self:
        return cls(code, f"{labels(locations)}: {message}", [each.id for each in locations])


def road_mode(mode: str) -> str:
    """The mode whose roads and times it shares."""
    return "car" if mode == "taxi" else mode


def labels(locations: Sequence[Location]) -> str:
    return listed([location.label for location in locations])


@dataclass(frozen=True, eq=False)
class Trip:
    places: list[Place]
    ends: list[Location]
    """Where days start and end. They are the nodes after the places."""
    days: list[Day]
    """Each `start` is local to the day's origin, and each `end` to its destination."""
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
    _: KW_ONLY
    region: str | None = None
    title: str | None = None
    currency: str | None = None
    pace: str | None = None
    interests: dict[str, float] | None = None
    """By `tags.tag_key`."""
    keep_days: bool = False
    groups: tuple[Group, ...] = ()
    hotels: tuple[int, ...] = ()
    """The nodes among which each night's hotel is chosen."""
    max_hotel_changes: int = 0
    nights: list[int] | None = None
    """An evaluation's own choice of them."""
    walk_under_seconds: int = 0
    extra_seconds: int = 0
    defaults_edition: int = 1
    """See `planning.defaults.EDITION`."""
    matrix_nodes: tuple[int, ...] = ()
    """Those in the request's own matrix, if that matters to `walk_under_seconds`."""

    @property
    def nodes(self) -> list[Location]:
        return [*self.places, *self.ends]

    def date_of(self, day: int) -> date | None:
        return date.fromisoformat(self.start_date) + timedelta(day) if self.start_date else None

    def weekday_of(self, day: int) -> str | None:
        on = self.date_of(day)
        return WEEKDAYS[on.weekday()] if on else self.weekday

    def zone_of(self, location: Location) -> str | None:
        return location.timezone or self.timezone

    def origins_of(self, day: Day) -> list[int]:
        """The nodes at which it may start."""
        return list(self.hotels) if day.chooses_origin else [day.origin]

    def destinations_of(self, day: Day) -> list[int]:
        return list(self.hotels) if day.chooses_destination else [day.destination]

    def required_places(self) -> set[int]:
        """The must-visits, and all that they come `after`."""
        must_visits = (index for index, place in enumerate(self.places) if place.must_visit)
        return with_predecessors([place.after for place in self.places], must_visits)

    def to_stored(self) -> dict[str, Any]:
        known = self.known_seconds
        return (
            _stored(self)
            | ({"groups": _each_stored(self.groups)} if self.groups else {})
            | {
                "format": FORMAT,
                "places": _each_stored(self.places),
                "ends": _each_stored(self.ends),
                "days": [_stored(day) | {"breaks": _each_stored(day.breaks)} for day in self.days],
                "known_seconds": None if known is None else _encoded(known),
                "weights": _stored(self.weights),
                "solver": _stored(self.solver),
                "notices": _each_stored(self.notices),
            }
        )

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> Self:
        values = dict(stored)
        if (found := values.pop("format", None)) != FORMAT:
            raise ValueError(f"This version reads trips of format {FORMAT}, not {found}.")
        if stored["known_seconds"] is not None:
            cells = np.frombuffer(base64.b64decode(stored["known_seconds"]), "<i4")
            values["known_seconds"] = cells.reshape(len(stored["places"]) + len(stored["ends"]), -1)
        values |= {
            "places": [Place(**_with_tuples(place)) for place in stored["places"]],
            "ends": [Location(**end) for end in stored["ends"]],
            "days": [
                Day(**day | {"breaks": tuple(Break(**each) for each in day["breaks"])})
                for day in stored["days"]
            ],
            "groups": tuple(Group(**_with_tuples(each)) for each in stored.get("groups", ())),
            "hotels": tuple(stored.get("hotels", ())),
            "matrix_nodes": tuple(stored.get("matrix_nodes", ())),
            "weights": Weights(**stored["weights"]),
            "solver": Solver(**stored["solver"]),
            "notices": [Notice(**notice) for notice in stored["notices"]],
        }
        return cls(**values)


def _stored(record: Any) -> dict[str, Any]:
    defaults = _optional_fields(record.__class__)
    return {
        name: list(value) if isinstance(value, tuple) else value
        for name, value in vars(record).items()
        if name not in defaults or value != defaults[name]
    }


def _each_stored(records: Sequence[object]) -> list[dict[str, Any]]:
    return [_stored(record) for record in records]


@cache
def _optional_fields(kind: Any) -> dict[str, Any]:
    return {each.name: each.default for each in fields(kind) if each.kw_only}


def _with_tuples(stored: Mapping[str, Any]) -> dict[str, Any]:
    return {name: tuple(each) if isinstance(each, list) else each for name, each in stored.items()}


def _encoded(cells: NDArray[np.int32]) -> str:
    return base64.b64encode(cells.astype("<i4").tobytes()).decode()
