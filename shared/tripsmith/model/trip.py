"""A `TripSpec` with its nodes numbered and its defaults applied. Times are in seconds."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from datetime import date, timedelta
from functools import cached_property
from itertools import pairwise
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.day import DAY_SECONDS, SMALL_HOURS, Day, Routes
from tripsmith.model.legs import ByTime
from tripsmith.model.order import with_predecessors
from tripsmith.model.solver import Solver
from tripsmith.model.stops import Purpose, RideMode
from tripsmith.model.travelers import Travelers
from tripsmith.model.week import WEEKDAYS
from tripsmith.text import listed, quoted

Coverage = Literal["balanced", "most", "selective"]


@dataclass(frozen=True)
class Group:
    """From `least` to `most` of `places` are visited, in the trip or on each day."""

    name: str
    places: tuple[int, ...]
    least: int
    most: int
    per_day: bool


@dataclass(frozen=True)
class Weights:
    rating: float = 1.0
    cost: float = 1.0
    duration: float = 1.0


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
        if self.name == self.id:
            return quoted(self.name)
        return quoted(self.name.replace('"', "'")) + f" (id {quoted(self.id)})"


@dataclass(frozen=True, kw_only=True)
class Ride:
    """A booked one. `depart` and `arrive` are local, from the midnight that begins its day."""

    pointer: str
    name: str
    mode: RideMode
    origin: Location
    to: Location
    day: int
    depart: int
    arrive: int
    seconds: int
    margin_seconds: int
    has_own_margin: bool
    exit_seconds: int
    """From its arrival until the traveller can go on."""
    ends_day: bool = False
    meal: str | None = None
    """The breaks that are taken on it, or while waiting for it."""

    @property
    def wakes_on(self) -> int:
        """The day that goes on from where it arrives."""
        return self.day + max(self.arrive - SMALL_HOURS, 0) // DAY_SECONDS

    @property
    def held_seconds(self) -> int:
        """How much of it, and of getting out, lies within its day."""
        return 0 if self.ends_day else self.seconds + self.exit_seconds


@dataclass(frozen=True)
class Place(Location):
    """Or one of a day's fixed stops, which is a must-visit that is worth nothing.

    A ride is a visit of no length, booked for when it is over, which must be reached before it
    leaves. So it is no busy time.
    """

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
    is_dated: bool = False
    """Its day was given as a date."""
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
    has_price: bool = True
    """Otherwise its `cost` of 0 only stands for one that is unknown."""
    is_added: bool = False
    """By the revision that is being planned."""
    guessed: tuple[str, ...] = ()
    """The fields that are a default, or that a region's catalog only guessed."""
    exit: int | None = None
    """The node at which it ends, if that is somewhere else."""
    ride: Ride | None = None
    purpose: Purpose | None = None
    """Of a call at the hotel."""

    def may_be_on(self, day: int) -> bool:
        return self.booked_day in (None, day) and (self.on_days is None or day in self.on_days)

    @property
    def is_fixed(self) -> bool:
        return bool(self.ride or self.purpose)

    @property
    def label(self) -> str:
        return quoted(self.name) if self.ride else super().label


@dataclass(frozen=True)
class Notice:
    """One of a result's `warnings`. `ids` are the places or hotels that it is about."""

    code: str
    message: str
    ids: list[str] = field(default_factory=list)

    @classmethod
    def about(cls, locations: Sequence[Location], code: str, message: str) -> Self:
        return cls(
            code, f"{labels(locations)}: {message}", list({each.id: 0 for each in locations})
        )


def road_mode(mode: str) -> str:
    """The mode whose roads and times it shares."""
    return "car" if mode == "taxi" else mode


def labels(locations: Sequence[Location]) -> str:
    return listed(list(dict.fromkeys(location.label for location in locations)))


@dataclass(frozen=True, eq=False)
class Trip:
    places: list[Place]
    """The `sights`, and then the days' fixed stops."""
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
    travelers: Travelers = field(default_factory=Travelers)
    keep_days: bool = False
    rides: tuple[Ride, ...] = ()
    """In order, with those that are behind the traveller."""
    groups: tuple[Group, ...] = ()
    hotels: tuple[int, ...] = ()
    """The nodes among which each night's hotel is chosen."""
    max_hotel_changes: int = 0
    nights: list[int] | None = None
    """An evaluation's own choice of them."""
    walk_under_seconds: int = 0
    extra_seconds: int = 0
    day_modes: tuple[str, ...] = ()
    unrouted: tuple[int, ...] = ()
    """Places whose legs are estimated, and not asked of any road server."""
    mode_seconds: dict[str, tuple[int, int]] = field(default_factory=dict)
    """`walk_under_seconds` and `extra_seconds` for each of those."""
    traffic: dict[int, float] | None = None
    known_by_time: ByTime | None = None
    """If the request's matrix varies. `known_seconds` then has each leg at its quickest."""
    matrix_nodes: tuple[int, ...] = ()
    """Those in the request's own matrix."""

    @cached_property
    def nodes(self) -> list[Location]:
        return [*self.places, *self.ends]

    @property
    def sights(self) -> list[Place]:
        return [place for place in self.places if not place.is_fixed]

    @property
    def has_bag_calls(self) -> bool:
        return any(place.purpose for place in self.places)

    def exit_of(self, node: int) -> int:
        """From where the traveller goes on."""
        return (self.places[node].exit if node < len(self.places) else None) or node

    def stretches(self, day: Day) -> list[tuple[int, int]]:
        """The nodes between which the day is spent: from its start or a ride, to the next."""
        rides = (node for node in day.fixed if self.places[node].ride)
        ways = pairwise([day.origin, *rides, day.destination])
        return [(self.exit_of(here), there) for here, there in ways]

    def mode_on(self, day: int) -> str:
        return self.day_modes[day] if self.day_modes else self.travel_mode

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

    @cached_property
    def after(self) -> tuple[tuple[int, ...], ...]:
        """For each place, those that it must follow: by its `after`, and by its day's `order`."""
        after = [place.after for place in self.places]
        for index, day in enumerate(self.days):
            still_booked = (each for each in day.order if self.places[each].booked_day == index)
            for earlier, later in (*pairwise(still_booked), *pairwise(day.fixed)):
                after[later] = tuple(dict.fromkeys((*after[later], earlier)))
        return tuple(after)

    def days_avoiding(self, place: Place) -> tuple[int, ...]:
        return tuple(n for n, day in enumerate(self.days) if day.avoid and day.avoids(place.tags))

    def days_locked_to(self, place: int) -> tuple[int, ...]:
        return tuple(
            n
            for n, day in enumerate(self.days)
            if day.is_locked and place not in (*day.order, *day.fixed, *day.may_join)
        )

    def demand_pointer(self, index: int) -> str:
        """Of the field that makes this place a must-visit."""
        place = self.places[index]
        if place.booked_at is not None and not place.ride:
            return f"/places/{index}/at"
        is_pinned = place.booked_day is not None
        return self.day_pointer(index) if is_pinned else f"/places/{index}/must_visit"

    def day_pointer(self, index: int) -> str:
        """Of the field that books it on its day."""
        place = self.places[index]
        if place.is_fixed:
            return place.ride.pointer if place.ride else f"/days/{place.booked_day}/luggage"
        if index in (order := self.days[place.booked_day or 0].order):
            return f"/days/{place.booked_day}/order/{order.index(index)}"
        return f"/places/{index}/{'date' if place.is_dated else 'day'}"

    def order_pointer(self, index: int, earlier: int) -> str:
        """Of the field that puts it after that place."""
        is_own = earlier in self.places[index].after
        return f"/places/{index}/after" if is_own else self.day_pointer(index)

    def required_places(self) -> set[int]:
        """The must-visits, and all that they come `after`."""
        must_visits = (index for index, place in enumerate(self.places) if place.must_visit)
        return with_predecessors(self.after, must_visits)
