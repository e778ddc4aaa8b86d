"""What a list of catalogs says of each."""

from pathlib import Path
from typing import Annotated

from tripsmith.errors import Fault, RequestError
from tripsmith.model.catalog import Catalog
from tripsmith.regions.region import ATTRIBUTION, ATTRIBUTION_URL, RegionError, open_region
from tripsmith.shapes import Written, from_json


class TransitDates(Written, frozen=True):
    first_date: str
    last_date: str


class Region(Written, frozen=True):
    bounds: Annotated[list[float], "West, south, east and north"]
    modes: Annotated[list[str], "With streets"]
    transit: TransitDates | None
    attribution: Annotated[str, "Show it with the data"] = ATTRIBUTION
    attribution_url: str = ATTRIBUTION_URL


class CatalogSummary(Written, frozen=True):
    name: str
    description: str | None
    place_count: int
    hotel_count: int
    has_travel_times: bool
    region: Region | None = None
    own: Annotated[bool, "Stored by this client"] = True


def summary_of(catalog: Catalog, own: bool = True) -> CatalogSummary:
    return CatalogSummary(
        catalog.name,
        catalog.description,
        place_count=len(catalog.places),
        hotel_count=len(catalog.hotels),
        has_travel_times=catalog.travel_seconds is not None,
        region=_region(catalog.region) if catalog.region else None,
        own=own,
    )


def _region(folder: Path) -> Region:
    try:
        region = open_region(folder)
    except RegionError as error:
        fault = Fault("/catalog", str(error), "unreadable")
        raise RequestError([fault], "catalog_broken") from None
    south, west, north, east = region.bounds
    dates = from_json(TransitDates, region.transit) if region.transit else None
    return Region([west, south, east, north], list(region.modes), dates)
