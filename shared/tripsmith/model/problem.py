"""A trip as numbers: what the search and the scheduler both read.

Places are nodes `0 .. place_count - 1`; the days' ends (hotels, airports) follow them. Times are
whole seconds since the local midnight that begins a day's date, so they may pass 24 hours.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

import numpy as np
from numpy.typing import NDArray

DAY_SECONDS = 86_400
NEVER = 100_000_000
"""The time of a leg that cannot be travelled. A sum of twenty still fits in 32 bits."""

Coverage = Literal["balanced", "most", "selective"]
Routes = list[list[int]]
"""The places of every requested day, in visiting order."""


@dataclass(frozen=True)
class Break:
    name: str
    seconds: int
    earliest_start: int
    latest_start: int


@dataclass(frozen=True)
class Day:
    """`breaks` holds those whose latest start is not before `start`, in order of latest start.

    They are taken in that order, each where the traveller is and before the next ride. One is due
    if the day would otherwise end after its latest start.
    """

    origin: int
    destination: int
    start: int
    end: int
    may_return_late: bool
    max_places: int
    breaks: tuple[Break, ...] = ()

    def on_clock(self, seconds: int) -> int:
        """Read a time of day as after midnight if only that puts it within this day."""
        is_next_morning = seconds < self.start and seconds + DAY_SECONDS <= self.end
        return seconds + DAY_SECONDS if is_next_morning else seconds


@dataclass(frozen=True)
class Weights:
    rating: float = 1.0
    cost: float = 1.0
    duration: float = 1.0


@dataclass(frozen=True, eq=False)
class Problem:
    days: tuple[Day, ...]
    travel_seconds: NDArray[np.int32]
    """[from node, to node]: 0 on the diagonal, `NEVER` where there is no way."""
    visit_seconds: NDArray[np.int32]
    rating: NDArray[np.float64]
    """An unrated place holds the mean of the rated, or 0 if none is."""
    cost: NDArray[np.float64]
    priority: NDArray[np.float64]
    must_visit: NDArray[np.bool_]
    booked_day: NDArray[np.int32]
    """The index of the only day on which a place may be visited, or -1."""
    booked_at: NDArray[np.int32]
    """The time of day at which a visit must start, or -1."""
    spans: NDArray[np.int32]
    """[day, place, k] = (opens, closes), in order and apart, padded with (`NEVER`, 0)."""
    budget: float = float("inf")
    weights: Weights = Weights()
    coverage: Coverage = "balanced"

    @property
    def place_count(self) -> int:
        return len(self.visit_seconds)

    @property
    def spending_limit(self) -> float:
        """The budget plus rounding room, so that costs of 0.1 and 0.2 fit a budget of 0.3."""
        return self.budget * (1 + 1e-12)

    @cached_property
    def start_windows(self) -> NDArray[np.int32]:
        """[day, place, k] = (earliest, latest) start of a visit, padded with (`NEVER`, -1).

        Opening hours, the day's limits and bookings all meet here.
        """
        windows = np.empty_like(self.spans)
        booked = np.flatnonzero(self.booked_at >= 0)
        for index, day in enumerate(self.days):
            earliest = np.maximum(self.spans[index, :, :, 0], day.start)
            latest = np.minimum(self.spans[index, :, :, 1], day.end) - self.visit_seconds[:, None]
            for place in booked:
                at = day.on_clock(int(self.booked_at[place]))
                earliest[place] = np.maximum(earliest[place], at)
                latest[place] = np.minimum(latest[place], at)
            other_day = (self.booked_day >= 0) & (self.booked_day != index)
            unusable = (earliest > latest) | other_day[:, None]
            earliest[unusable], latest[unusable] = NEVER, -1
            order = np.argsort(earliest, axis=1, kind="stable")
            windows[index, :, :, 0] = np.take_along_axis(earliest, order, axis=1)
            windows[index, :, :, 1] = np.take_along_axis(latest, order, axis=1)
        return windows

    @cached_property
    def day_models(self) -> list[int]:
        """For each day, the first that has the same rules and hours."""
        firsts: dict[object, int] = {}
        keys = zip(self.days, map(np.ndarray.tobytes, self.start_windows), strict=True)
        return [firsts.setdefault(key, day) for day, key in enumerate(keys)]
