"""The legs between every two nodes."""

from copy import deepcopy
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np
from numpy.typing import NDArray

UNKNOWN_METERS = CONSTANT = -1


@dataclass(frozen=True, eq=False)
class ByTime:
    """The legs whose time depends on when they begin: `fixed + seconds * factors` at `times`."""

    times: NDArray[np.int64]
    factors: NDArray[np.float64]
    rows: NDArray[np.intp]
    """[from node, to node], or `CONSTANT`."""
    fixed: NDArray[np.int32]
    """[row]"""
    seconds: NDArray[np.int32]
    """[row, time], or one column for all times."""


@dataclass(frozen=True, eq=False)
class LegTable:
    """Each array is [from node, to node]. Where times vary, `seconds` are lower bounds."""

    seconds: NDArray[np.int32]
    """0 on the diagonal, `NEVER` where there is no way. Short walks and extra time are in it."""
    walk_meters: NDArray[np.int32]
    """What counts against a day's walking limit."""
    meters: NDArray[np.int32]
    """`UNKNOWN_METERS` where only a time is known."""
    is_walked: NDArray[np.bool_]
    by_time: ByTime | None = None
    is_scheduled: bool = False
    """Whether `Legs.timetables` time its legs."""

    def copy(self) -> "LegTable":
        return deepcopy(self)


class Timetables(Protocol):
    """Journeys that are worked out when a kernel first asks for them."""

    known: Any
    """A `rules.rides.Departures`."""


@dataclass(frozen=True)
class Legs:
    """One table for each mode."""

    tables: tuple[LegTable, ...]
    table_of_day: tuple[int, ...]
    timetables: Timetables | None = None

    def on(self, day: int) -> LegTable:
        return self.tables[self.table_of_day[day]]

    def kind_on(self, day: int) -> tuple[int, int]:
        """The same for days whose legs are."""
        timetables = self.timetables if self.on(day).is_scheduled else None
        return self.table_of_day[day], int(timetables.known.service[day]) if timetables else 0
