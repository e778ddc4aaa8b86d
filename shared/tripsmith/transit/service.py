"""A region's public transport, opened once in each process."""

from functools import cached_property
from pathlib import Path

from tripsmith.errors import Fault, RequestError, refusal
from tripsmith.model.trip import Trip
from tripsmith.regions.region import Region, RegionError, region_of
from tripsmith.regions.streets import Streets
from tripsmith.text import quoted
from tripsmith.transit.access import StopFinder
from tripsmith.transit.dates import check_dates
from tripsmith.transit.network import FormatError, Network, load_network
from tripsmith.transit.schedules import Schedules
from tripsmith.transit.shapes import Shapes
from tripsmith.transit.walks import Footways

_HOW_TO_ADD = "`tripsmith region add {} FILE.osm.pbf --gtfs FEED.zip`"


class Service:
    """What trips have in common. Threads may share it."""

    def __init__(self, network: Network, footways: Footways) -> None:
        self.network, self.footways = network, footways
        self.stop_finder, self.shapes = StopFinder(network, footways), Shapes(network)

    @cached_property
    def schedules(self) -> Schedules:
        """Checking a request does without them."""
        return Schedules(self.network)


_opened: dict[tuple[Path, str], tuple[str, Service]] = {}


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
    build_id, service = _opened.get((region.folder, region.walked), (None, None))
    if service is None or build_id != region.build_id:
        try:
            service = Service(load_network(region.transit_folder), Streets(region, "foot"))
        except FormatError as error:
            raise RegionError(
                f"The timetables of the region {quoted(region.name)} {error}. Import them again "
                f"with {_HOW_TO_ADD.format(region.name)}."
            ) from None
        _opened[region.folder, region.walked] = region.build_id, service
    return service
