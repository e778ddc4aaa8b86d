"""A region's folder, and what its manifest says.

NAME/places.csv, hotels.csv, README.md    an ordinary catalog, which the operator may edit
NAME/region/region.json                   the manifest
NAME/region/as_read.json                  the rows as the map gave them
NAME/region/map.geojson                   main streets and water
NAME/region/car_parks.json                where a car can be left
NAME/region/foot, car, transit, ...       routing data
"""

import json
import os
from contextlib import suppress
from dataclasses import asdict, dataclass, fields, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

from tripsmith.catalogs.layout import REGION_DATA, REGION_MANIFEST, entries_of, is_region
from tripsmith.environment import catalogs_folder
from tripsmith.model.trip import Trip
from tripsmith.text import quoted
from tripsmith.travel.estimate import Floats

FORMAT = 1
STREET_MODES = ("foot", "bicycle", "car")
STEP_FREE = "wheelchair"
ATTRIBUTION = "© OpenStreetMap contributors"
ATTRIBUTION_URL = "https://www.openstreetmap.org/copyright"
CELL_DEGREES = 0.01
_MOUNTAINOUS_METERS = 600


class RegionError(Exception):
    """A region cannot be built or used. The message says what to do."""


class TransitSummary(TypedDict):
    first_date: str
    last_date: str
    feeds: list[list[str]]
    """Each one's name, first date and last date."""
    stops: int
    lines: int
    trips: int


@dataclass(frozen=True)
class Region:
    folder: Path
    name: str
    build_id: str
    """New at each `region add`."""
    built_at: str
    source: str
    """The name of the map's file."""
    osrm_version: str
    modes: list[str]
    bounds: list[float]
    """South, west, north and east."""
    centre: list[float]
    """The (lat, lon) of a street where they are densest."""
    cells: list[int]
    """Where it has streets: see `cells_of`."""
    counts: dict[str, int]
    transit: TransitSummary | None = None
    relief_meters: int = 0
    step_free: str | None = None
    """The network that has no steps, if one was built."""
    walked: str = "foot"
    """The network on which this traveller goes on foot."""

    def __hash__(self) -> int:
        return hash(self.build_id)

    @property
    def networks(self) -> list[str]:
        return self.modes + [STEP_FREE] * (self.step_free == STEP_FREE)

    @property
    def is_mountainous(self) -> bool:
        return self.relief_meters >= _MOUNTAINOUS_METERS

    @property
    def data_folder(self) -> Path:
        return self.folder / REGION_DATA

    @property
    def transit_folder(self) -> Path:
        return self.data_folder / "transit"

    def streets_path(self, mode: str) -> Path:
        return self.data_folder / mode / "streets.osrm"

    def holds(self, points: Floats) -> NDArray[np.bool_]:
        """Whether each (lat, lon) is within a kilometre or so of a street.

        The bounds would not do: a country's take in its neighbours' towns.
        """
        steps = CELL_DEGREES * np.array([(y, x) for y in (-1, 0, 1) for x in (-1, 0, 1)])
        around = cells_of(np.nan_to_num(points, nan=-999)[:, None] + steps)
        return np.asarray(np.isin(around, self._cell_array).any(axis=1))

    @cached_property
    def _cell_array(self) -> NDArray[np.int64]:
        return np.array(self.cells, np.int64)

    def save(self) -> None:
        manifest = {"format": FORMAT, **asdict(self)}
        del manifest["folder"], manifest["name"], manifest["walked"]
        (self.data_folder / REGION_MANIFEST).write_text(json.dumps(manifest), "utf-8")


def cells_of(points: Floats) -> NDArray[np.int64]:
    """A number for the square of a hundredth of a degree that each (lat, lon) is in."""
    row, column = np.moveaxis(np.floor(points / CELL_DEGREES).astype(np.int64), -1, 0)
    return np.asarray(row * 100_000 + column)


def how_to_rebuild(name: str) -> str:
    return f"Rebuild it with `tripsmith region add {name} FILE.osm.pbf`, which keeps your edits."


def open_region(folder: Path) -> Region:
    """Raises RegionError, whose message names no path, since clients may see it."""
    try:
        status = os.stat(f"{folder}/{REGION_DATA}/{REGION_MANIFEST}")  # noqa: PTH116 - Every request asks.
        if region := _read_region(folder, status.st_ino, status.st_mtime_ns):
            return region
        fault = f"was built by a newer Tripsmith. {how_to_rebuild(folder.name)}"
    except FileNotFoundError:
        fault = "is not on this machine."
    except (OSError, ValueError, TypeError, KeyError):
        fault = f"cannot be read. {how_to_rebuild(folder.name)}"
    raise RegionError(f"The region {quoted(folder.name)} {fault}")


@lru_cache(maxsize=256)
def _read_region(folder: Path, _inode: int, _modified: int) -> Region | None:
    manifest = json.loads((folder / REGION_DATA / REGION_MANIFEST).read_bytes())
    known = {each.name: manifest[each.name] for each in fields(Region) if each.name in manifest}
    return Region(folder, folder.name, **known) if manifest["format"] <= FORMAT else None


def region_folders(root: Path) -> list[Path]:
    """The root may be a region itself, as it may be a catalog."""
    root = root.resolve()
    return list(filter(is_region, [root, *entries_of(root)]))


def usable_regions(root: Path | None) -> list[Region]:
    regions = []
    for folder in region_folders(root) if root else ():
        with suppress(RegionError):
            regions.append(open_region(folder))
    return regions


def region_of(trip: Trip) -> Region | None:
    """A worker may keep its catalogs elsewhere than the api that accepted the trip."""
    if trip.region is None:
        return None
    folder, root = Path(trip.region), catalogs_folder()
    if root and not is_region(folder):
        folder = next((each for each in region_folders(root) if each.name == folder.name), folder)
    region = open_region(folder)
    is_wheeled = trip.travelers.wheelchair and region.step_free
    return replace(region, walked=str(region.step_free)) if is_wheeled else region
