"""A region's public transport, opened once in each process."""

from datetime import date
from functools import lru_cache
from pathlib import Path

from tripsmith.regions.region import Region, RegionError
from tripsmith.text import quoted
from tripsmith.transit.access import StopFinder
from tripsmith.transit.network import FormatError, Network, load_network
from tripsmith.transit.service_day import ServiceDay, service_day, trips_between
from tripsmith.transit.shapes import Shapes


class Service:
    """What trips have in common. Threads may share it."""

    def __init__(self, network: Network) -> None:
        self.network = network
        self.stop_finder = StopFinder(network)
        self.shapes = Shapes(network)
        self.day = lru_cache(maxsize=8)(self._day)

    def _day(self, on: date, zone: str, first: int, last: int) -> ServiceDay:
        return service_day(self.network, *trips_between(self.network, on, zone, first, last))


def open_service(region: Region) -> Service:
    """Raises RegionError."""
    try:
        return _opened(region.transit_folder, region.build_id)
    except FormatError as error:
        raise RegionError(
            f"The timetables of the region {quoted(region.name)} {error}. Import them again with "
            f"`tripsmith region add {region.name} FILE.osm.pbf --gtfs FEED.zip`."
        ) from None


@lru_cache(maxsize=4)
def _opened(folder: Path, _build_id: str) -> Service:
    return Service(load_network(folder))
