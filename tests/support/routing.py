"""The transit router on its own."""

from functools import partial

from tests.support.feeds import ZONE, OpenCountry
from tripsmith.sources import load_transit
from tripsmith.transit.router import Router
from tripsmith.transit.service import Service


def router_of(network, points, on, reluctance, zone=ZONE, footways=None):
    """Returns `journey(here, there, ready, deadline)`."""
    load_transit()
    service = Service(network, footways or OpenCountry())
    walks = [service.stop_finder.walks(tuple(point), True) for point in points]
    router = Router(service, walks.__getitem__, len(points), reluctance)
    return partial(router.journey, service.schedules.on(on, zone, 0, 36 * 3600))
