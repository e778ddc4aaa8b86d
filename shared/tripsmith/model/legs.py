"""The legs between every two nodes."""

from collections.abc import Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import NO_DEADLINE, Deadline
from tripsmith.model.stops import Leg, LegEnd

UNKNOWN_METERS = CONSTANT = -1
SCHEDULED_DAY_SECONDS = 0.1
"""Kept back from a time limit, to check and describe one day's rides by timetable."""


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
class Parking:
    """Where a vehicle waits. Each array is [node]."""

    anchors: NDArray[np.intp]
    """One node of its group."""
    spots: Mapping[int, LegEnd]
    """By anchor."""
    seconds: NDArray[np.int32]
    """On foot to the spot."""
    meters: NDArray[np.int32]
    returns: Mapping[int, Leg]
    """By place: the way back to it from where its visit ends, timed from midnight."""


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
    parking: Parking | None = None
    is_scheduled: bool = False
    """Whether `Legs.timetables` time its legs."""
    usual: NDArray[np.int32] | None = None
    """Seconds, where the bounds say too little of them."""

    @property
    def usual_seconds(self) -> NDArray[np.int32]:
        return self.seconds if self.usual is None else self.usual


class Timetables:
    """Journeys that are worked out when a kernel first asks for them. As it stands, it has none."""

    known: Any = None
    """A `rules.rides.Departures`."""
    is_complete = True
    """Whether so few are left to work out that none is ever guessed."""

    def rationed(
        self, share: float, deadline: Deadline = NO_DEADLINE
    ) -> AbstractContextManager[Deadline]:
        """Within it, journeys are guessed after so much work. Its deadline passes then too."""
        return nullcontext(deadline)

    def aside(self) -> AbstractContextManager[None]:
        """Within it nothing is guessed, and what is worked out is then forgotten."""
        return nullcontext()


@dataclass(frozen=True)
class Legs:
    """One table for each mode."""

    tables: tuple[LegTable, ...]
    table_of_day: tuple[int, ...]
    timetables: Timetables = field(default_factory=Timetables)

    def on(self, day: int) -> LegTable:
        return self.tables[self.table_of_day[day]]

    def kind_on(self, day: int) -> tuple[int, int]:
        """The same for days whose legs are."""
        service = self.timetables.known.service[day] if self.on(day).is_scheduled else 0
        return self.table_of_day[day], int(service)
