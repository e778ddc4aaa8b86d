"""The transit router on its own."""

import numpy as np

from tests.support.feeds import ZONE, OpenCountry
from tripsmith.transit.access import find_access
from tripsmith.transit.network import points_of
from tripsmith.transit.router import Router
from tripsmith.transit.service_day import service_day, trips_between
from tripsmith.transit.walks import PointIndex


def router_of(network, points, on, reluctance, zone=ZONE, footways=None):
    index = PointIndex(points_of(network.stops))
    access = find_access(network, index, np.array(points), footways or OpenCountry())
    day = service_day(network, *trips_between(network, on, zone, 0, 36 * 3600))
    return Router(network, day, access, reluctance)
