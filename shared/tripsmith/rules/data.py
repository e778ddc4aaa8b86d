"""A problem laid out for the kernels. `layout.py` fills it in."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES
from tripsmith.kernels.structs import Struct
from tripsmith.limits import MAX_BREAKS, MAX_DAYS, MAX_PLACES, MAX_SPANS_PER_DAY

BLOCK_SLOTS = -(-MAX_PLACES // LANES)
"""A block is a run of places that fills the lanes. There may be 63, the bits of a positive int."""
PLACE_SLOTS = BLOCK_SLOTS * LANES
NODE_SLOTS = PLACE_SLOTS + 2 * MAX_DAYS + 8


class Objective(Struct):
    """Which plan wins: see `objective.py`."""

    prize_comes_first: bool
    all_come_first: bool
    """Whether the prize comes first for a plan with every place that fits some day alone."""
    needs_complete: bool
    """Whether only plans compete to which nothing can be added."""
    adds_late: bool
    """Whether completing a plan may bring the traveller home late."""
    base: float
    gain_per_prize: float
    loss_per_cost: float
    loss_per_second: float
    loss_per_late_second: float
    prize: Annotated[NDArray[np.float64], PLACE_SLOTS]
    """As a share of all the prizes."""
    rating_gain: Annotated[NDArray[np.float64], PLACE_SLOTS]
    """The score has its mean over the places visited."""


class DayRules(Struct):
    """A field that `Day` has too is copied from there."""

    origin: int
    destination: int
    start: int
    end: int
    deadline: int
    """When the last ride must be over."""
    max_places: int
    break_count: int
    break_seconds: Annotated[NDArray[np.int32], MAX_BREAKS]
    break_earliest: Annotated[NDArray[np.int32], MAX_BREAKS]
    break_latest: Annotated[NDArray[np.int32], MAX_BREAKS + 1]
    """`NEVER` after the last break, so entry k is also when a day with k breaks must end."""
    window_count: int
    block_windows: Annotated[NDArray[np.uint8], BLOCK_SLOTS]
    """The most windows that a place in each block has."""


class Data(Struct):
    place_count: int
    all_blocks: int
    """One bit for each block."""
    day_count: int
    has_trip_rules: bool
    """Whether a rule that spans days could bind."""
    spending_limit: float
    required_count: int
    visitable_count: int
    shortest_visit: int
    objective: Objective
    days: Annotated[Sequence[DayRules], MAX_DAYS]
    visit_seconds: Annotated[NDArray[np.int32], NODE_SLOTS]
    cost: Annotated[NDArray[np.float64], PLACE_SLOTS]
    lane_cost: Annotated[NDArray[np.float32], PLACE_SLOTS]
    is_required: Annotated[NDArray[np.uint8], PLACE_SLOTS]
    is_visitable: Annotated[NDArray[np.uint8], PLACE_SLOTS]
    """Whether the place fits some day alone."""
    ride_from: Annotated[NDArray[np.int32], NODE_SLOTS, NODE_SLOTS]
    """[origin, destination], in seconds."""
    ride_to: Annotated[NDArray[np.int32], NODE_SLOTS, NODE_SLOTS]
    """[destination, origin]: the same, so that rides to one node also lie side by side."""
    earliest_start: Annotated[NDArray[np.int32], MAX_SPANS_PER_DAY, MAX_DAYS, PLACE_SLOTS]
    latest_start: Annotated[NDArray[np.int32], MAX_SPANS_PER_DAY, MAX_DAYS, PLACE_SLOTS]
