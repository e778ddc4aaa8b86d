"""A trip as numbers: what the search and the scheduler both read.

Places are nodes `0 .. place_count - 1`; the days' ends (hotels, airports) follow them. Times are
whole seconds since the midnight that begins a day's date, on the clock of the day's origin.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.day import DAY_SECONDS as DAY_SECONDS
from tripsmith.model.day import NEVER as NEVER
from tripsmith.model.day import Break as Break
from tripsmith.model.day import Day as Day
from tripsmith.model.day import Routes as Routes
from tripsmith.model.legs import Legs
from tripsmith.model.local_time import shifted
from tripsmith.model.trip import Coverage, Group, Place, Trip, Weights
from tripsmith.model.windows import Timed, all_windows


@dataclass(frozen=True, eq=False)
class Problem(Timed):
    trip: Trip
    legs: Legs
    rating: NDArray[np.float64]
    """An unrated place holds the mean of the rated, or 0 if none is."""
    cost: NDArray[np.float64]
    priority: NDArray[np.float64]
    worth: NDArray[np.float64]
    kinds: tuple[str, ...]
    is_suggested: NDArray[np.bool_]
    is_added: NDArray[np.bool_]
    must_visit: NDArray[np.bool_]
    after: tuple[tuple[int, ...], ...]
    """For each place, those that it must directly follow."""
    kept_day: NDArray[np.int32]
    """Under `keep_days` a place's day in `initial_routes`, or else -1."""
    kept_position: NDArray[np.int32]
    """In that day, counted from 1."""
    lead_seconds: NDArray[np.int32]
    """For a ride: how long before it is over it must be reached. -1 for any other place."""
    held_seconds: NDArray[np.int32]
    """The part of that which is the ride itself, and otherwise 0."""
    groups: tuple[Group, ...]
    hotels: tuple[int, ...]
    """The nodes among which each night's hotel is chosen."""
    max_hotel_changes: int
    pace: str | None
    budget: float
    weights: Weights
    coverage: Coverage
    foodless: frozenset[int] = frozenset()
    """The nodes near which the map has nothing to eat."""

    @property
    def places(self) -> list[Place]:
        return self.trip.places

    @property
    def place_count(self) -> int:
        return len(self.visit_seconds)

    @cached_property
    def busy_seconds(self) -> NDArray[np.int32]:
        """Of each visit. Under a pace a meal has none."""
        return np.where(self.is_meal & bool(self.pace), 0, self.visit_seconds)

    @property
    def travel_seconds(self) -> NDArray[np.int32]:
        """[from node, to node] of the first table."""
        return self.legs.tables[0].usual_seconds

    @property
    def spending_limit(self) -> float:
        """The budget plus rounding room, so that costs of 0.1 and 0.2 fit a budget of 0.3."""
        return self.budget * (1 + 1e-12)

    @cached_property
    def _windows(self) -> tuple[NDArray[np.int32], NDArray[np.int32]]:
        table = all_windows(self)
        return table[..., :2].copy(), table[..., 2].copy()

    @property
    def start_windows(self) -> NDArray[np.int32]:
        """[day, place, k] = (earliest, latest) start of a visit, padded with (`NEVER`, -1)."""
        return self._windows[0]

    @property
    def latest_ends(self) -> NDArray[np.int32]:
        """[day, place, k]: when a visit that starts in that window must be over."""
        return self._windows[1]

    def clock(self, day: int, node: int, seconds: int) -> int:
        """What the clock at `node` shows at this time of the day's."""
        return shifted(seconds, int(self.clock_shifts[day, node]))

    def cost_of(self, places: list[int]) -> float:
        return math.fsum(self.cost[places].tolist())

    def open_days(self, place: int) -> list[int]:
        """Those on which it has a window."""
        return [int(day) for day in np.flatnonzero(self.start_windows[:, place, 0, 1] >= 0)]

    def day_types(self, ends: Sequence[tuple[int, int]]) -> list[int]:
        """For each day, the first that has the same rules, hours, legs and `ends`."""
        firsts: dict[object, int] = {}
        arrays = (self.start_windows, self.latest_ends, self.meal_breaks)
        keys = (
            (day, ends[n], self.legs.kind_on(n), *(each[n].tobytes() for each in arrays))
            for n, day in enumerate(self.days)
        )
        return [firsts.setdefault(key, day) for day, key in enumerate(keys)]
