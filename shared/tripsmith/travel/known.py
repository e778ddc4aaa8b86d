"""The legs that the request or its catalog gives."""

from collections.abc import Sequence
from operator import attrgetter

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import Faults
from tripsmith.model.trip import Location, Trip
from tripsmith.travel.estimate import Floats, coordinates, distance_km
from tripsmith.travel.fixed import exits_of, fixed_cells
from tripsmith.travel.geography import NEARBY_KM

UNKNOWN = -1
LONGEST_LEG_SECONDS = 10_000_000
_way_of = attrgetter(
    "origin", "destination", "chooses_origin", "chooses_destination", "open_end", "fixed", "direct"
)


def plausible_legs(
    seconds: NDArray[np.int32], nodes: Sequence[Location], strays: list[int]
) -> NDArray[np.int32] | None:
    """[from node, to node]: seconds, `NEVER` or `UNKNOWN`. None if no leg is known.

    A router that snaps a far point onto its own map makes a matrix with instant rides to it.
    """
    if strays:
        points, is_far = coordinates(nodes), np.zeros(seconds.shape, np.bool_)
        is_far[strays] = distance_km(points[strays, None], points[None, :]) > NEARBY_KM
        seconds = np.where((is_far | is_far.T) & (seconds < 60), UNKNOWN, seconds)
    return seconds if (seconds != UNKNOWN).any() else None


def usable_legs(trip: Trip) -> NDArray[np.bool_]:
    """[from node, to node]: those that a plan could use."""
    places = len(trip.places)
    usable = np.zeros((places + len(trip.ends),) * 2, np.bool_)
    usable[:places, :places] = True
    for day in {_way_of(day): day for day in trip.days}.values():
        origins, destinations = trip.origins_of(day), trip.destinations_of(day)
        usable[origins, day.fixed[0] if 0 in day.direct else slice(places)] = True
        if not day.open_end:
            is_direct = len(day.fixed) in day.direct
            usable[day.fixed[-1] if is_direct else slice(places), destinations] = True
            usable[np.ix_(origins, destinations)] = True
    if (exits := exits_of(trip)) or any(day.fixed for day in trip.days):
        np.fill_diagonal(usable, False)
        usable &= ~np.logical_or(*fixed_cells(trip))
        for place, end in exits.items():
            usable[end] |= usable[place]
            usable[place] = False
    np.fill_diagonal(usable, False)
    return usable


def missing_legs(trip: Trip) -> NDArray[np.bool_]:
    usable = usable_legs(trip)
    return usable if trip.known_seconds is None else usable & (trip.known_seconds == UNKNOWN)


def travelled_points(trip: Trip) -> Floats:
    """Those of its nodes, but for the far end of a ride that begins or ends the trip."""
    points = coordinates(trip.nodes)
    if not any(place.ride for place in trip.places):
        return points
    usable = usable_legs(trip)
    return points[usable.any(axis=0) | usable.any(axis=1)]


def check_every_leg_has_a_source(trip: Trip, pointers: list[str]) -> None:
    nodes = trip.nodes
    unlocated = [node for node, location in enumerate(nodes) if location.lat is None]
    if not unlocated:
        return
    missing = missing_legs(trip)
    missing |= missing.T
    faults = Faults()
    # One node left out of a matrix leaves every other a leg short. Blame only that one.
    counts = missing.sum(axis=1)
    known = trip.known_seconds
    has_row = [False] * len(nodes) if known is None else (known.diagonal() != UNKNOWN).tolist()
    for node in sorted(unlocated, key=lambda node: -counts[node]):
        if missing[node].any():
            other = int(np.where(missing[node], counts, -1).argmax())
            blamed = max(node, other, key=lambda each: (not has_row[each], counts[each]))
            faults.add(
                pointers[blamed],
                f"There is no travel time between {nodes[node].label} and {nodes[other].label}. "
                "Put both in `travel.matrix`, or give both `lat` and `lon`.",
                "no_travel_time",
            )
            missing[blamed] = missing[:, blamed] = False
    faults.raise_any()
