"""A problem laid out for the kernels. `layout.py` fills it in."""

from collections.abc import Sequence
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from tripsmith.kernels.lanes import LANES
from tripsmith.kernels.links import Link
from tripsmith.kernels.structs import Struct
from tripsmith.limits import (
    MAX_BREAKS,
    MAX_DAYS,
    MAX_GROUPS,
    MAX_HOTELS,
    MAX_LEG_TABLES,
    MAX_PLACES,
    MAX_PREDECESSORS,
    MAX_WINDOWS_PER_DAY,
)

BLOCK_SLOTS = -(-MAX_PLACES // LANES)
"""A block is a run of places that fills the lanes. There may be 63, the bits of a positive int."""
PLACE_SLOTS = BLOCK_SLOTS * LANES
NODE_SLOTS = PLACE_SLOTS + 2 * MAX_DAYS + 8
NOWHERE = NODE_SLOTS - 1
"""The destination of a day with an open end: no time from any node."""
NO_MEAL = 1 << MAX_BREAKS
"""Stands for the breaks that a place may replace, if it is no meal."""
NO_KIND = 0

Nodes = Annotated[NDArray[np.int32], NODE_SLOTS, NODE_SLOTS]
Windows = Annotated[NDArray[np.int32], MAX_WINDOWS_PER_DAY, MAX_DAYS, PLACE_SLOTS]
PlaceFlags = Annotated[NDArray[np.uint8], PLACE_SLOTS]
PlaceLanes = Annotated[NDArray[np.int32], PLACE_SLOTS]


class Objective(Struct):
    """Which plan wins: see `objective.py`."""

    prize_comes_first: bool
    all_come_first: bool
    """Whether the prize comes first for a plan with every place that fits some day alone."""
    needs_complete: bool
    """Whether only plans compete to which nothing can be added."""
    adds_late: bool
    """Whether completing a plan may bring the traveller home late."""
    has_suggestions: bool
    is_crowded: bool
    """Whether the visits alone are more than the days' limits hold."""
    base: float
    gain_per_prize: float
    loss_per_cost: float
    loss_per_second: float
    loss_per_late_second: float
    loss_per_effort: float
    prize: Annotated[NDArray[np.float64], PLACE_SLOTS]
    """As a share of all the prizes, or with a pace of all that a plan could gain and lose."""
    rating_gain: Annotated[NDArray[np.float64], PLACE_SLOTS]
    """The score has its mean over the places visited."""
    is_favoured: PlaceFlags
    """With a pace: an own place that comes before the score, and before any suggestion."""
    is_suggested: PlaceFlags
    kind: Annotated[NDArray[np.uint16], PLACE_SLOTS]
    repetition: Annotated[NDArray[np.float64], PLACE_SLOTS]
    """The seconds of worth that it loses as a day's third of its kind."""


class LegData(Struct):
    curves: Link
    ride_from: Nodes
    """[origin, destination], in seconds."""
    ride_to: Nodes
    """[destination, origin]: the same, so that rides to one node also lie side by side."""
    walk_from: Nodes
    walk_to: Nodes
    """In meters. They are filled in only if a day limits them."""


class Links(Struct):
    """Place p is linked to `places[starts[p] : starts[p + 1]]`."""

    starts: Annotated[NDArray[np.int32], MAX_PLACES + 1]
    places: Annotated[NDArray[np.uint16], MAX_PLACES * (MAX_PREDECESSORS + 2)]


class DayRules(Struct):
    """A field that `Day` has too is copied from there."""

    origin: int
    destination: int
    chooses_origin: bool
    chooses_destination: bool
    table: int
    """Of its legs."""
    is_timed: bool
    """Whether a ride's time depends on when it begins: see `rides.py`."""
    is_scheduled: bool
    leaves_late: bool
    has_ride: bool
    idle_effort: float
    """If it has no stops."""
    start: int
    end: int
    end_is_due: bool
    ends_at_hotel: bool
    keeps_first: bool
    keeps_last: bool
    deadline: int
    """When the last ride must be over."""
    max_places: int
    max_busy_seconds: int
    max_walk_meters: int
    busy_is_soft: bool
    walk_is_soft: bool
    done_visit_seconds: int
    most_margin_cut: int
    """The seconds by which the margin before its bookings may give way."""
    break_count: int
    inside_breaks: int
    """A bit for each break that may interrupt a long visit or ride."""
    waived_breaks: int
    """How many, from the first on, count as taken when the breaks give way."""
    breaks_may_give_way: bool
    long_visit: int
    long_ride: int
    """The shortest of each that may be interrupted."""
    may_be_long: int
    """The least lower bound of such a ride."""
    long_blocks: int
    """Those with a place whose visit, or a ride to or from it, may be."""
    meal_blocks: int
    break_seconds: Annotated[NDArray[np.int32], MAX_BREAKS]
    break_earliest: Annotated[NDArray[np.int32], MAX_BREAKS]
    break_latest: Annotated[NDArray[np.int32], MAX_BREAKS + 1]
    """`NEVER` after the last break, so entry k is also when a day with k breaks must end."""
    break_due: Annotated[NDArray[np.int32], MAX_BREAKS + 1]
    """When a day with k breaks must end, for its hours to hold the rest of those that it owes."""
    break_visit: Annotated[NDArray[np.int32], MAX_BREAKS]
    """The shortest visit that each may be inside."""
    window_count: int
    block_windows: Annotated[NDArray[np.uint8], BLOCK_SLOTS]
    """The most windows that a place in each block has."""


class Data(Struct):
    place_count: int
    all_blocks: int
    """One bit for each block."""
    day_count: int
    is_plain: bool
    """Whether windows, ordinary breaks and the cap on places are a day's only rules."""
    has_trip_rules: bool
    """Whether a rule that spans days could refuse an insertion."""
    has_soft_margins: bool
    """Whether a margin or a break may give way for a place, which the scan does not foresee."""
    departures: Link
    spending_limit: float
    required_count: int
    visitable_count: int
    kept_weight: int
    """Of all the stops that are to keep their day."""
    kept_suggestions: int
    """The part of that which is suggested."""
    follower_count: int
    shortest_visit: int
    trip_groups: int
    day_groups: int
    """The bits of the groups that are counted over the trip, and of those counted by day."""
    day_minimum_groups: int
    group_least: Annotated[NDArray[np.int64], MAX_GROUPS]
    group_most: Annotated[NDArray[np.int64], MAX_GROUPS]
    night_count: int
    """0 unless hotels are to be chosen."""
    hotel_count: int
    max_hotel_changes: int
    hotels: Annotated[NDArray[np.int64], MAX_HOTELS]
    usual_nights: Annotated[NDArray[np.int64], MAX_DAYS]
    """The hotels of a plan that has not chosen its own."""
    objective: Objective
    days: Annotated[Sequence[DayRules], MAX_DAYS]
    visit_seconds: Annotated[NDArray[np.int32], NODE_SLOTS]
    busy_seconds: Annotated[NDArray[np.int32], NODE_SLOTS]
    cost: Annotated[NDArray[np.float64], PLACE_SLOTS]
    lane_cost: Annotated[NDArray[np.float32], PLACE_SLOTS]
    is_required: PlaceFlags
    """A must-visit, or a place that one comes after."""
    is_visitable: PlaceFlags
    """Whether the place fits some day alone."""
    is_booked: PlaceFlags
    is_ordered: PlaceFlags
    """Whether it is in its day's `order`."""
    is_foodless: PlaceFlags
    is_special: PlaceFlags
    """A meal, a booking or a long visit, whose timing has more cases."""
    may_exceed: PlaceLanes
    """1 for a place for which the pace might have to give way."""
    groups: PlaceLanes
    """A bit for each group that the place is in."""
    kept_day: PlaceLanes
    kept_position: PlaceLanes
    kept_weights: PlaceLanes
    followers: Annotated[NDArray[np.uint16], PLACE_SLOTS]
    """The places that come after others."""
    predecessors: Links
    successors: Links
    meal_breaks: Annotated[NDArray[np.int32], MAX_DAYS, PLACE_SLOTS]
    """A bit for each of the day's breaks that the place may replace, or `NO_MEAL`."""
    legs: Annotated[Sequence[LegData], MAX_LEG_TABLES]
    earliest_start: Windows
    latest_arrival: Windows
    """The latest start, less the margin before a booking."""
    latest_end: Windows
