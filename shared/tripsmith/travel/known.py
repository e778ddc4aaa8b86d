"""The legs that the request or its catalog gives. They are stored with the trip."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import Faults
from tripsmith.model.catalog import Catalog
from tripsmith.model.problem import NEVER
from tripsmith.model.trip import Location, Notice, Trip, road_mode
from tripsmith.travel.estimate import Floats, coordinates, distance_km
from tripsmith.travel.geography import NEARBY_KM

UNKNOWN = -1
LONGEST_LEG_SECONDS = 10_000_000
_MOVED_KM = 0.5

Matrix = Mapping[str, Any]
"""The request's `travel.matrix`, as loaded."""


def known_seconds(
    nodes: Sequence[Location], strays: list[int], matrix: Matrix | None, catalog: Catalog | None
) -> NDArray[np.int32] | None:
    """[from node, to node]: seconds, `NEVER` or `UNKNOWN`. None if no leg is known."""
    seconds = np.full((len(nodes), len(nodes)), UNKNOWN, np.int32)
    if catalog and catalog.travel_seconds is not None:
        _copy(seconds, nodes, catalog.matrix_ids, catalog.travel_seconds, blank=UNKNOWN)
    if matrix:
        rows = {id_: row for row, id_ in enumerate(matrix["ids"])}
        _copy(seconds, nodes, rows, matrix["seconds"], blank=NEVER)
    if strays:
        _forget_instant_rides(seconds, coordinates(nodes), strays)
    return seconds if (seconds != UNKNOWN).any() else None


def _copy(
    seconds: NDArray[np.int32],
    nodes: Sequence[Location],
    row_of: Mapping[str, int],
    table: NDArray[Any],
    blank: int,
) -> None:
    present = np.array([n for n, node in enumerate(nodes) if node.id in row_of], np.intp)
    rows = np.array([row_of[nodes[n].id] for n in present], np.intp)
    cells = np.rint(table[np.ix_(rows, rows)], dtype=np.float64)
    cells[cells > LONGEST_LEG_SECONDS] = NEVER
    cells[np.isnan(cells)] = blank
    # An end that is also a place shares its row, whatever the diagonal says.
    cells[rows[:, None] == rows] = 0
    seconds[np.ix_(present, present)] = cells


def _forget_instant_rides(seconds: NDArray[np.int32], points: Floats, strays: list[int]) -> None:
    """A router that snaps a far point onto its own map makes a matrix with such rides."""
    is_far = np.zeros(seconds.shape, np.bool_)
    is_far[strays] = distance_km(points[strays, None], points[None, :]) > NEARBY_KM
    seconds[(is_far | is_far.T) & (seconds < 60)] = UNKNOWN


def usable_legs(trip: Trip) -> NDArray[np.bool_]:
    """[from node, to node]: those that a plan could use."""
    places = len(trip.places)
    usable = np.zeros((places + len(trip.ends),) * 2, np.bool_)
    usable[:places, :places] = True
    for day in trip.days:
        origins, destinations = trip.origins_of(day), trip.destinations_of(day)
        usable[origins, :places] = True
        if not day.open_end:
            usable[:places, destinations] = usable[np.ix_(origins, destinations)] = True
    np.fill_diagonal(usable, False)
    return usable


def missing_legs(trip: Trip) -> NDArray[np.bool_]:
    usable = usable_legs(trip)
    return usable if trip.known_seconds is None else usable & (trip.known_seconds == UNKNOWN)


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
            )
            missing[blamed] = missing[:, blamed] = False
    faults.raise_any()


def catalog_notices(trip: Trip, matrix: Matrix | None, catalog: Catalog | None) -> Iterator[Notice]:
    """Where the catalog's times are used although the request suggests that they do not apply."""
    if catalog is None or catalog.travel_seconds is None:
        return
    overridden = set(matrix["ids"] if matrix else ())
    timed = [n for n in trip.nodes if n.id in catalog.matrix_ids and n.id not in overridden]
    if timed and road_mode(trip.travel_mode) != "car":
        yield Notice(
            "catalog_times_used",
            "Between the catalog's places its own travel times are used as they are, whatever "
            f'`travel.mode` says. If they are not for "{trip.travel_mode}", send `travel.matrix`.',
        )
    rows = [catalog.places.get(n.id) or catalog.hotels.get(n.id) or {} for n in timed]
    listed = np.array([(row.get("lat"), row.get("lon")) for row in rows], np.float64).reshape(-1, 2)
    if moved := np.flatnonzero(distance_km(coordinates(timed), listed) > _MOVED_KM).tolist():
        message = (
            "the coordinates are not the catalog's, but its travel times are still used. "
            "Use an id of your own for a different place."
        )
        yield Notice.about([timed[index] for index in moved], "catalog_times_used", message)
