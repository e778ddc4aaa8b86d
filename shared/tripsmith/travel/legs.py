"""Each leg's time, from the first source that has it: known, then roads, then an estimate.

A table is made in steps: `_known`, `_fill_in`, `_walk_short_legs`, `_finish`.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.legs import UNKNOWN_METERS, Legs, LegTable
from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Notice, Trip
from tripsmith.travel.estimate import (
    WALKING_KM_PER_HOUR,
    Floats,
    coordinates,
    estimate_meters,
    estimate_seconds,
    straight_km,
)
from tripsmith.travel.known import UNKNOWN, missing_legs, usable_legs
from tripsmith.travel.osrm import FURTHEST_SNAP_METRES, Roads


def trip_legs(
    trip: Trip, roads: Roads | None, give_up: Callable[[], bool] | None = None
) -> tuple[Legs, list[Notice]]:
    """The trip's legs, and warnings about those that are guesses."""
    table, km = _known(trip), straight_km(coordinates(trip.nodes))
    notices = _fill_in(table, trip, km, roads, give_up)
    _walk_short_legs(table, trip, km)
    _finish(table, trip)
    return _for_every_day(table, trip), notices


def least_travel_seconds(trip: Trip, roads: Roads | None) -> Legs:
    """Times and walks that the real ones cannot be below, found without asking the road server."""
    if roads is None or not roads.serves(trip.travel_mode):
        return trip_legs(trip, None)[0]
    table = _known(trip)
    _walk_short_legs(table, trip, straight_km(coordinates(trip.nodes)))
    _finish(table, trip)
    missing = missing_legs(trip)
    table.seconds[missing] = table.walk_meters[missing] = 0
    return _for_every_day(table, trip)


def _for_every_day(table: LegTable, trip: Trip) -> Legs:
    return Legs((table,), (0,) * len(trip.days))


def _known(trip: Trip) -> LegTable:
    """With the legs of the request and the catalog, and `NEVER` for the rest."""
    shape = (len(trip.places) + len(trip.ends),) * 2
    table = LegTable(
        seconds=np.full(shape, NEVER, np.int32),
        walk_meters=np.zeros(shape, np.int32),
        meters=np.full(shape, UNKNOWN_METERS, np.int32),
        is_walked=np.full(shape, trip.travel_mode == "foot"),
    )
    if trip.known_seconds is not None:
        np.copyto(table.seconds, trip.known_seconds, where=trip.known_seconds != UNKNOWN)
    np.fill_diagonal(table.seconds, 0)
    np.fill_diagonal(table.meters, 0)
    return table


def _fill_in(
    table: LegTable,
    trip: Trip,
    km: Floats,
    roads: Roads | None,
    give_up: Callable[[], bool] | None,
) -> list[Notice]:
    missing = missing_legs(trip)
    notices: list[Notice] = []
    if not missing.any():
        return notices
    estimates = estimate_seconds(km, trip.travel_mode)
    _put(table.meters, estimate_meters(km), missing)
    if roads and roads.serves(trip.travel_mode):
        by_road = _road_seconds(trip, roads, missing, give_up, notices)
        found = missing & ~np.isnan(by_road)
        # Two points that snap to one spot on the road are still a walk apart.
        _put(table.seconds, np.where(by_road == 0, estimates, by_road), found)
        missing &= ~found
    if missing.any():
        _put(table.seconds, estimates, missing)
        which = "Travel" if np.array_equal(missing, usable_legs(trip)) else "Some travel"
        message = f"{which} times are estimated from straight-line distances, and may be well off."
        notices.append(Notice("estimated_travel_times", message))
    return notices


def _walk_short_legs(table: LegTable, trip: Trip, km: Floats) -> None:
    """But for those of the request's own matrix, and those where there is no way."""
    if not trip.walk_under_seconds or trip.travel_mode == "foot":
        return
    on_foot = estimate_seconds(km, "foot")
    is_short = (on_foot <= trip.walk_under_seconds) & (table.seconds < NEVER)
    is_short[np.ix_(trip.matrix_nodes, trip.matrix_nodes)] = False
    _put(table.seconds, on_foot, is_short)
    _put(table.meters, estimate_meters(km), is_short)
    table.is_walked[is_short] = True


def _finish(table: LegTable, trip: Trip) -> None:
    """Add the extra time to each ride, and count each walk's length."""
    is_travelled = (table.seconds > 0) & (table.seconds < NEVER)
    if trip.extra_seconds:
        table.seconds[is_travelled & ~table.is_walked] += trip.extra_seconds
    is_walk = is_travelled & table.is_walked
    np.copyto(table.walk_meters, table.meters, where=is_walk)
    only_timed = is_walk & (table.meters == UNKNOWN_METERS)
    table.walk_meters[only_timed] = np.rint(table.seconds[only_timed] * WALKING_KM_PER_HOUR / 3.6)


def _put(target: NDArray[np.int32], values: Floats, where: NDArray[np.bool_]) -> None:
    target[where] = values[where]


def _road_seconds(
    trip: Trip,
    roads: Roads,
    missing: NDArray[np.bool_],
    give_up: Callable[[], bool] | None,
    notices: list[Notice],
) -> Floats:
    nodes = trip.nodes
    table = roads.table(trip.travel_mode, coordinates(nodes), missing, give_up)
    if table.failure:
        message = f"The road server {table.failure}, so estimates stand in for its times."
        notices.append(Notice("roads_unavailable", message))
    if table.off_road:
        message = (
            f"more than {FURTHEST_SNAP_METRES:,} m from any road on the server's map, so the "
            "rides there are estimates. Either the coordinates are wrong or the map ends sooner."
        )
        notices.append(Notice.about([nodes[n] for n in table.off_road], "far_from_road", message))
    return table.seconds
