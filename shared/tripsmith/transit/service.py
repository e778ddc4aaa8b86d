"""A region's public transport, opened once in each process."""

from functools import cached_property, lru_cache

import numpy as np

from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.model.trip import Trip
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.streets import Streets
from tripsmith.text import quoted
from tripsmith.transit.access import StopFinder
from tripsmith.transit.dates import check_dates
from tripsmith.transit.network import FormatError, Network, load_network
from tripsmith.transit.raptor import Bounds, Ends, bounds_to, ends_of
from tripsmith.transit.schedules import Schedules
from tripsmith.transit.shapes import Shapes

_HOW_TO_ADD = "`tripsmith region add {} FILE.osm.pbf --gtfs FEED.zip`"
_BOUNDS_BYTES = 16_000_000


class Service:
    """What trips have in common. Threads may share it."""

    def __init__(self, network: Network, footways: Streets) -> None:
        self.network, self.footways = network, footways
        self.stop_finder, self.shapes = StopFinder(network, footways), Shapes(network)
        size = 2 * len(network.calls) + 4 * len(network.stops) + 4_000
        self.goal = lru_cache(max(_BOUNDS_BYTES // size, 40))(self._goal)

    def _goal(self, walks: bytes) -> tuple[Ends, Bounds]:
        """Of the point that has these walks to stops."""
        goal = ends_of([np.frombuffer(walks, np.int32).reshape(3, -1)])
        return goal, bounds_to(self.schedules.lines, goal)

    @cached_property
    def schedules(self) -> Schedules:
        """Checking a request does without them."""
        return Schedules(self.network)


_opened: dict[object, Service] = {}


def service_for(trip: Trip) -> Service:
    """Raises RequestError unless the trip's region has timetables for its dates."""
    try:
        region = region_of(trip)
        if region is None:
            cause = "Transit needs timetables, and no region that has them holds this trip."
        elif not region.transit or "foot" not in region.modes:
            lacks = "streets to walk on" if region.transit else "timetables"
            cause = f"The region {quoted(region.name)} has no {lacks}."
        else:
            service = _open(region)
            check_dates(trip, service.network.feeds)
            return service
    except RegionError as error:
        raise unusable(error) from None
    detail = f"{cause} An operator adds them with {_HOW_TO_ADD.format('NAME')}."
    raise refusal("/travel/mode", detail, "no_travel_time")


def unusable(error: RegionError) -> RequestError:
    return RequestError([Fault("/travel/mode", str(error), "unreadable")], "catalog_broken")


def _open(region: Region) -> Service:
    """A region that has been built again replaces its old one."""
    streets, service = Streets(region, "foot"), _opened.get(key := (region.folder, region.walked))
    if service is None or service.footways != streets:
        try:
            service = _opened[key] = Service(load_network(region.transit_folder), streets)
        except FormatError as error:
            raise RegionError(
                f"The timetables of the region {quoted(region.name)} {error}. Import them again "
                f"with {_HOW_TO_ADD.format(region.name)}."
            ) from None
    return service
