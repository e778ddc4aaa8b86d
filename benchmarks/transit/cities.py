"""The real regions of the reference data."""

from functools import partial
from pathlib import Path

from tripsmith.regions.adding import add_region
from tripsmith.regions.region import Region, open_region
from tripsmith.transit.importer import import_feeds, open_feeds


def feeds_of(data: Path, city: str) -> list[Path]:
    return sorted((data / "regions").glob(f"{city}_*.zip"))


def real_region(data: Path, city: str, catalogs: Path) -> Region:
    """It is built at its first use."""
    if not (catalogs / city).exists():
        with_feed = partial(import_feeds, open_feeds(feeds_of(data, city)), report=lambda _: None)
        source = data / "regions" / f"{city}.osm.pbf"
        add_region(city, source, catalogs, modes=["foot"], add_transit=with_feed)
    return open_region(catalogs / city)
