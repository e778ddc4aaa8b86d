"""The transit router on its own."""

from tests.support.feeds import ZONE, OpenCountry
from tripsmith.transit.access import StopFinder
from tripsmith.transit.router import Router
from tripsmith.transit.service_day import service_day, trips_between


def router_of(network, points, on, reluctance, zone=ZONE, footways=None):
    access = StopFinder(network, footways or OpenCountry()).access(list(map(tuple, points)))
    day = service_day(network, *trips_between(network, on, zone, 0, 36 * 3600))
    return Router(network, day, access, reluctance)
