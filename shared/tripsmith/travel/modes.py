"""A trip whose days differ in their mode, as one trip for each mode."""

from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from tripsmith.model.legs import Legs
from tripsmith.model.trip import Trip, road_mode
from tripsmith.travel.estimate import coordinates
from tripsmith.travel.known import UNKNOWN


def by_mode(trip: Trip) -> dict[str, Trip]:
    return {mode: _by(mode, trip) for mode in dict.fromkeys(trip.day_modes or [trip.travel_mode])}


def _by(mode: str, trip: Trip) -> Trip:
    """Times that are known are for the trip's own roads. On others they are a last resort."""
    if mode == trip.travel_mode:
        return trip
    walk_under, extra = trip.mode_seconds[mode]
    own = replace(trip, travel_mode=mode, walk_under_seconds=walk_under, extra_seconds=extra)
    if trip.known_seconds is None or road_mode(mode) == road_mode(trip.travel_mode):
        return own
    is_located = ~np.isnan(coordinates(trip.nodes)[:, 0])
    known = np.where(np.outer(is_located, is_located), UNKNOWN, trip.known_seconds)
    return replace(own, known_seconds=known, matrix_nodes=())


def joined(trip: Trip, legs: Mapping[str, Legs]) -> Legs:
    """Of each mode's."""
    tables, modes = tuple(each.tables[0] for each in legs.values()), list(legs)
    table_of_day = tuple(modes.index(trip.mode_on(day)) for day in range(len(trip.days)))
    return replace(legs.get("transit", legs[modes[0]]), tables=tables, table_of_day=table_of_day)


def of_each_mode(trip: Trip, legs_of: Callable[[Trip], Legs]) -> Legs:
    return joined(trip, {mode: legs_of(each) for mode, each in by_mode(trip).items()})
