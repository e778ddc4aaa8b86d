"""The rows as the map gave them. Against these, a person's edits and the guesses show."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Any

import msgspec

from tripsmith.catalogs.layout import REGION_DATA
from tripsmith.model.catalog import Catalog
from tripsmith.regions.region import Region, RegionError, open_region

_FILE = Path(REGION_DATA, "as_read.json")
_CHARGED = {"museum", "zoo", "aquarium", "theme_park", "planetarium", "baths", "castle", "cave"}


@dataclass
class Entry:
    """A row as the map gives it, and what its file has no column for."""

    role: str
    """sight, food, hotel or transport."""
    cells: dict[str, str]
    """Empty once the map no longer has it. The entry stays, so that its id is not used again."""
    refs: list[str]
    """Its objects on the map, and its Wikidata item: they find it again in a newer file."""
    other_names: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    off_streets: list[str] = field(default_factory=list)
    """The modes whose streets do not come near it."""
    latin_name: str = ""
    """Where the local name is in another script."""

    @property
    def spot(self) -> tuple[float, float]:
        return float(self.cells["lat"]), float(self.cells["lon"])


def save_entries(folder: Path, entries: dict[str, Entry]) -> None:
    (folder / _FILE).write_bytes(msgspec.json.encode(entries))


def load_entries(folder: Path) -> dict[str, Entry] | None:
    """By id. None if they are missing or damaged."""
    try:
        return msgspec.json.decode((folder / _FILE).read_bytes(), type=dict[str, Entry])
    except (OSError, ValueError, msgspec.MsgspecError):
        return None


def entries_of_catalog(catalog: Catalog) -> dict[str, Entry]:
    """Empty for a catalog that is no region. They are shared, so change none."""
    with suppress(RegionError):
        if catalog.region:
            return _cached_entries(open_region(catalog.region))
    return {}


@lru_cache(maxsize=16)
def _cached_entries(region: Region) -> dict[str, Entry]:
    return load_entries(region.folder) or {}


def guessed_fields(entry: Entry | None, row: Mapping[str, object]) -> tuple[str, ...]:
    """Those of a catalog's row that still hold what was guessed for them."""
    if entry is None or not entry.guessed:
        return ()
    guesses = entry.cells | {"visit_minutes": float(entry.cells["visit_minutes"])}
    return tuple(key for key in entry.guessed if row.get(key) == guesses[key])


def lacks_its_price(row: Mapping[str, Any]) -> bool:
    """Whether a region's row has no `cost`, though it probably charges. The map seldom has one."""
    tags = set(row.get("tags", ()))
    return "cost" not in row and "free" not in tags and bool(tags & {"fee", *_CHARGED})
