"""The transit router on its own."""

import numpy as np

from tests.support.feeds import ZONE, OpenCountry
from tripsmith.transit.access import StopFinder
from tripsmith.transit.router import Router
from tripsmith.transit.service_day import service_day, trips_between


def router_of(network, points, on, reluctance, zone=ZONE, footways=None):
    access = StopFinder(network).access(np.array(points), footways or OpenCountry())
    day = service_day(network, *trips_between(network, on, zone, 0, 36 * 3600))
    return Router(network, day, access, reluctance)
