"""A region's public transport, opened once in each process."""

import hashlib
from datetime import date
from functools import lru_cache
from pathlib import Path
from weakref import WeakValueDictionary

from tripsmith.regions.region import Region, RegionError
from tripsmith.regions.streets import Streets
from tripsmith.text import quoted
from tripsmith.transit.access import StopFinder
from tripsmith.transit.network import FormatError, Network, load_network
from tripsmith.transit.service_day import ServiceDay, service_day, trips_between
from tripsmith.transit.shapes import Shapes
from tripsmith.transit.walks import Footways


class Service:
    """What trips have in common. Threads may share it."""

    def __init__(self, network: Network, footways: Footways) -> None:
        self.network = network
        self.footways = footways
        self.stop_finder = StopFinder(network, footways)
        self.shapes = Shapes(network)
        self.day = lru_cache(maxsize=8)(self._day)
        self._shared: WeakValueDictionary[bytes, ServiceDay] = WeakValueDictionary()

    def _day(self, on: date, zone: str, first: int, last: int) -> ServiceDay:
        """Days with the same trips share one."""
        numbers, starts = trips_between(self.network, on, zone, first, last)
        key = hashlib.sha256(numbers.tobytes() + starts.tobytes()).digest()
        day = self._shared[key] = self._shared.get(key) or service_day(
            self.network, numbers, starts
        )
        return day


_opened: dict[tuple[Path, str], tuple[str, Service]] = {}


def open_service(region: Region) -> Service:
    """Raises RegionError."""
    build_id, service = _opened.get((region.folder, region.walked), (None, None))
    if service is None or build_id != region.build_id:
        try:
            service = Service(load_network(region.transit_folder), Streets(region, "foot"))
        except FormatError as error:
            raise RegionError(
                f"The timetables of the region {quoted(region.name)} {error}. Import them again "
                f"with `tripsmith region add {region.name} FILE.osm.pbf --gtfs FEED.zip`."
            ) from None
        _opened[region.folder, region.walked] = region.build_id, service
    return service
