"""Each leg's time, from the first source that has it: known, then roads, then an estimate."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Notice, Trip
from tripsmith.travel.estimate import Floats, coordinates, estimate_seconds
from tripsmith.travel.known import UNKNOWN, missing_legs, usable_legs
from tripsmith.travel.osrm import FURTHEST_SNAP_METRES, Roads


def travel_seconds(
    trip: Trip, roads: Roads | None, give_up: Callable[[], bool] | None = None
) -> tuple[NDArray[np.int32], list[Notice]]:
    """`Problem.travel_seconds`, and warnings about the legs that are guesses."""
    seconds, missing = _known(trip), missing_legs(trip)
    notices: list[Notice] = []
    if not missing.any():
        return seconds, notices
    estimates = estimate_seconds(coordinates(trip.nodes), trip.travel_mode)
    if roads and roads.serves(trip.travel_mode):
        by_road = _road_seconds(trip, roads, missing, give_up, notices)
        found = missing & ~np.isnan(by_road)
        # Two points that snap to one spot on the road are still a walk apart.
        seconds[found] = np.where(by_road == 0, estimates, by_road)[found]
        missing &= ~found
    if missing.any():
        seconds[missing] = estimates[missing]
        which = "Travel" if np.array_equal(missing, usable_legs(trip)) else "Some travel"
        message = f"{which} times are estimated from straight-line distances, and may be well off."
        notices.append(Notice("estimated_travel_times", message))
    return seconds, notices


def least_travel_seconds(trip: Trip, roads: Roads | None) -> NDArray[np.int32]:
    """Times that the real ones cannot be below, found without asking the road server."""
    if roads is None or not roads.serves(trip.travel_mode):
        return travel_seconds(trip, None)[0]
    seconds = _known(trip)
    seconds[missing_legs(trip)] = 0
    return seconds


def _known(trip: Trip) -> NDArray[np.int32]:
    seconds = np.full((len(trip.places) + len(trip.ends),) * 2, NEVER, np.int32)
    if trip.known_seconds is not None:
        np.copyto(seconds, trip.known_seconds, where=trip.known_seconds != UNKNOWN)
    np.fill_diagonal(seconds, 0)
    return seconds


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
