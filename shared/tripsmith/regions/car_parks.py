"""A region's public car parks."""

from collections.abc import Mapping
from functools import lru_cache

import msgspec

from tripsmith.model.stops import LegEnd
from tripsmith.regions.region import Region

_FILE = "car_parks.json"


def is_public_car_park(tags: Mapping[str, str]) -> bool:
    """One of which the map says nothing more is often a private yard."""
    if tags.get("amenity") != "parking":
        return False
    is_described = any(key in tags for key in ("name", "fee", "capacity", "access"))
    is_public = tags.get("access", "yes") in ("yes", "public", "permissive")
    is_kerb = tags.get("parking") in ("street_side", "lane", "on_kerb", "half_on_kerb")
    return is_described and is_public and not is_kerb


def car_park(ref: str, name: str | None, lon: float, lat: float) -> LegEnd:
    return LegEnd(id=ref, name=f"{name} (car park)" if name else "", lat=lat, lon=lon)


def write_car_parks(region: Region, parks: list[LegEnd]) -> None:
    (region.data_folder / _FILE).write_bytes(msgspec.json.encode(parks))


@lru_cache(maxsize=4)
def read_car_parks(region: Region) -> list[LegEnd]:
    path = region.data_folder / _FILE
    return msgspec.json.decode(path.read_bytes(), type=list[LegEnd]) if path.is_file() else []
