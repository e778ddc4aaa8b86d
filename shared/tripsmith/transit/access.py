"""The stops that can be walked to from each point of a trip."""

from typing import NamedTuple

import numpy as np

from tripsmith.transit.network import Network, points_of
from tripsmith.transit.raptor import Ints
from tripsmith.transit.service_day import ints
from tripsmith.transit.walks import Footways, PointIndex, pair_walks, straight_walks
from tripsmith.travel.estimate import Floats

NEAR_METERS = 1_000
FAR_METERS = 3_000
FEWEST_STOPS = 20
"""A point with fewer than these within `NEAR_METERS` has that many, within `FAR_METERS`."""
MAX_WALK_METERS = 4_000


class Access(NamedTuple):
    """Walks between points and stops, in order of point. They take as long both ways."""

    point: Ints
    stop: Ints
    seconds: Ints
    meters: Ints


def find_access(network: Network, index: PointIndex, points: Floats, footways: Footways) -> Access:
    """`index` holds the network's stops. A point may lack coordinates."""
    stops, placed = points_of(network.stops), np.flatnonzero(~np.isnan(points[:, 0]))
    point, stop = index.pairs(points[placed], FAR_METERS)
    point = placed[point]
    meters = straight_walks(points[point], stops[stop]).meters
    order = np.lexsort((meters, point))
    # The copies of a stop count once.
    rank = np.cumsum(np.diff(meters[order], prepend=-1) != 0)
    rank -= rank[np.searchsorted(point, point)]
    chosen = order[(meters[order] <= NEAR_METERS) | (rank < FEWEST_STOPS)]
    point, stop = point[chosen], stop[chosen]
    walks = pair_walks(footways, points[point], stops[stop])
    return Access(*(ints(each[walks.meters <= MAX_WALK_METERS]) for each in (point, stop, *walks)))
