"""The two real regions of the reference data."""

from functools import partial
from pathlib import Path

from tripsmith.regions.adding import add_region
from tripsmith.regions.region import Region, open_region
from tripsmith.transit.importer import import_feeds, open_feeds


def feed_of(data: Path, city: str) -> Path:
    return data / "regions" / f"{city}_gtfs.zip"


def real_region(data: Path, city: str, catalogs: Path) -> Region:
    """It is built at its first use."""
    if not (catalogs / city).exists():
        with_feed = partial(import_feeds, open_feeds([feed_of(data, city)]), report=lambda _: None)
        source = data / "regions" / f"{city}.osm.pbf"
        add_region(city, source, catalogs, modes=["foot"], add_transit=with_feed)
    return open_region(catalogs / city)
