"""Which folders are catalogs, and which of a folder's files is which."""

import os
import re
from pathlib import Path

REGION_DATA = "region"
"""The folder that a region has beside its places."""
REGION_MANIFEST = "region.json"
ROLES = ("places", "hotels", "travel_seconds")
SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx", ".geojson", ".json", ".kml", ".kmz", ".gpx")
# Hidden files, an open workbook's lock, and what Windows and macOS leave in folders.
CLUTTER = re.compile(r"\.|~\$|thumbs\.db$|desktop\.ini$|__macosx$", re.IGNORECASE)


def entries_of(folder: Path) -> list[Path]:
    """A folder that is gone or may not be read has none."""
    try:
        return sorted(path for path in folder.iterdir() if not CLUTTER.match(path.name))
    except OSError:
        return []


def role_of(path: Path) -> str | None:
    role = re.sub("[ -]", "_", path.stem.lower())
    return role if role in ROLES and path.suffix.lower() in SUFFIXES else None


def is_catalog(folder: Path) -> bool:
    return "places" in map(role_of, entries_of(folder))


def is_region(folder: Path) -> bool:
    return os.path.isfile(f"{folder}/{REGION_DATA}/{REGION_MANIFEST}")  # noqa: PTH113 - It never raises.


def catalog_folders(root: Path, name: str | None = None) -> list[Path]:
    """The root's own places file makes it a catalog too, as its owner would expect."""
    folders = [root.resolve(), *entries_of(root)]
    return [each for each in folders if name in (None, each.name) and is_catalog(each)]
