"""The legs between every two nodes."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

UNKNOWN_METERS = -1


@dataclass(frozen=True, eq=False)
class LegTable:
    """Each array is [from node, to node]."""

    seconds: NDArray[np.int32]
    """0 on the diagonal, `NEVER` where there is no way. Short walks and extra time are in it."""
    walk_meters: NDArray[np.int32]
    """What counts against a day's walking limit."""
    meters: NDArray[np.int32]
    """`UNKNOWN_METERS` where only a time is known."""
    is_walked: NDArray[np.bool_]

    def copy(self) -> "LegTable":
        return LegTable(**{name: cells.copy() for name, cells in vars(self).items()})


@dataclass(frozen=True)
class Legs:
    """One table for all days, unless a timetable makes them differ."""

    tables: tuple[LegTable, ...]
    table_of_day: tuple[int, ...]

    def on(self, day: int) -> LegTable:
        return self.tables[self.table_of_day[day]]
