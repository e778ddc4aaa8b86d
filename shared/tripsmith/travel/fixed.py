"""The legs of visits that end somewhere else, and those around a day's fixed stops.

A search adds a day's fixed stops one by one, in order. So that each of those days can be made, the
way to its end is free while one is still to come. No whole plan has such a leg.
"""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from tripsmith.model.day import NEVER
from tripsmith.model.legs import CONSTANT, LegTable
from tripsmith.model.trip import Trip

Cells = NDArray[np.bool_]
"""[from node, to node]"""


def exits_of(trip: Trip) -> dict[int, int]:
    return {node: place.exit for node, place in enumerate(trip.places) if place.exit is not None}


def fixed_cells(trip: Trip) -> tuple[Cells, Cells]:
    """The legs that are closed, since they would put a stop in a direct gap, and the free ones."""
    nodes = trip.nodes
    closed, free = np.zeros((2, len(nodes), len(nodes)), np.bool_)
    for day in (day for day in trip.days if day.fixed):
        chain = [trip.origins_of(day), *([node] for node in day.fixed), trip.destinations_of(day)]
        for gap, (before, after) in enumerate(pairwise(chain)):
            if gap in day.direct:
                closed[:, after] |= gap < len(day.fixed)
                closed[before] |= gap > 0
                closed[np.ix_(before, after)] = False
                free[np.ix_(before, after)] = (
                    nodes[trip.exit_of(before[0])].id == nodes[after[0]].id
                )
            if gap < len(day.fixed) and (gap or len(trip.stretches(day)) > 1):
                free[np.ix_(before, chain[-1])] = True
    for day in trip.days:
        if not any(trip.places[node].ride for node in day.fixed):
            free[np.ix_(trip.origins_of(day), trip.destinations_of(day))] = False
    closed[list(exits_of(trip).values())] = False
    np.fill_diagonal(closed, False)
    return closed & ~free, free


def join_fixed(table: LegTable, trip: Trip) -> None:
    """After this, the row of a place has the legs from where its visit ends."""
    exits = exits_of(trip)
    if not exits and not any(day.fixed for day in trip.days):
        return
    closed, free = fixed_cells(trip)
    np.fill_diagonal(free, True)
    arrays: list[tuple[NDArray[np.generic], int, int]] = [(table.seconds, NEVER, 0)]
    arrays += [(cells, 0, 0) for cells in (table.walk_meters, table.meters, table.is_walked)]
    arrays += [(table.by_time.rows, CONSTANT, CONSTANT)] if table.by_time else []
    for cells, if_closed, if_free in arrays:
        cells[list(exits)] = cells[list(exits.values())]
        cells[closed], cells[free] = if_closed, if_free
