"""Fills a staged region's folder with its catalog, and with what the old folder had beside it."""

import shutil
from pathlib import Path

from tripsmith.catalogs.folder import READMES, read_folder
from tripsmith.catalogs.layout import REGION_DATA, entries_of, role_of
from tripsmith.files.report import FileError
from tripsmith.regions.as_read import Entry, load_entries, save_entries
from tripsmith.regions.edits import (
    COLUMNS,
    DISCARD_ADVICE,
    Edits,
    Rows,
    merged_rows,
    read_rows,
    write_rows,
)
from tripsmith.regions.ids import with_ids
from tripsmith.regions.region import ATTRIBUTION, ATTRIBUTION_URL, RegionError

PREVIOUS = "previous"
_README = f"""\
Sights, places to eat and hotels, read from the map. {ATTRIBUTION}.

The data is under the Open Database License: {ATTRIBUTION_URL}

Edit, add and delete rows as you like, and keep each `id`. `tripsmith region add` keeps your edits
when it reads a newer map. Every `visit_minutes` is a guess until you change it, and so are the
`opening_hours` of a place that has none on the map. Leave the folder `{REGION_DATA}` as it is.
"""


class OldCatalog:
    """What a region's folder holds now. Raises RegionError if its edits cannot be made out."""

    def __init__(self, folder: Path, keeps_edits: bool) -> None:
        self.folder = folder
        entries = load_entries(folder)
        self.entries = entries or {}
        self.files = [path for path in entries_of(folder) if role_of(path) in COLUMNS]
        self.rows: dict[str, Rows] = {}
        for path in self.files if keeps_edits else ():
            if entries is None:
                raise RegionError(
                    "Your edits cannot be told from the map's rows, as the record of those is "
                    "lost. Start afresh from the map with --discard-edits."
                )
            if (role := str(role_of(path))) in self.rows:
                raise RegionError(f"{folder.name} has two files of {role}; keep one.")
            self.rows[role] = read_rows(path)


def write_catalog(staged: Path, entries: list[Entry], old: OldCatalog) -> Edits:
    by_id = with_ids(entries, old.entries, {id_ for rows in old.rows.values() for id_ in rows})
    edits = Edits()
    for role in COLUMNS:
        rows = _rows(by_id, role)
        if role in old.rows:
            rows = merged_rows(_rows(old.entries, role), old.rows[role], rows, edits)
        if rows or role == "places":
            write_rows(staged / f"{role}.csv", rows)
    save_entries(staged, by_id)
    _copy_the_rest(old, staged)
    if not any(path.name.lower() in READMES for path in entries_of(staged)):
        (staged / "README.md").write_text(_README, "utf-8")
    try:
        read_folder(staged)
    except FileError as error:
        advice = f"\n{DISCARD_ADVICE}" if edits else ""
        raise RegionError(f"The new catalog could not be read: {error}{advice}") from None
    return edits


def holds_own_work(folder: Path) -> bool:
    """Whether a person has edited the region's rows, or put files of their own in its folder."""
    try:
        old = OldCatalog(folder, keeps_edits=True)
    except RegionError:
        return True
    edits = Edits()
    for role, rows in old.rows.items():
        merged_rows(_rows(old.entries, role), rows, _rows(old.entries, role), edits)
    generated = {"places.csv", "hotels.csv", "README.md", REGION_DATA}
    return bool(edits) or any(path.name not in generated for path in entries_of(folder))


def _rows(entries: dict[str, Entry], role: str) -> Rows:
    return {
        id_: entry.cells
        for id_, entry in entries.items()
        if entry.cells and (entry.role == "hotel") == (role == "hotels")
    }


def _copy_the_rest(old: OldCatalog, staged: Path) -> None:
    """The old places and hotels are kept aside, as a workbook may hold more than its rows."""
    for path in old.folder.iterdir() if old.folder.is_dir() else ():
        if path in old.files:
            (staged / REGION_DATA / PREVIOUS).mkdir(exist_ok=True)
            shutil.copy2(path, staged / REGION_DATA / PREVIOUS)
        elif path.is_symlink() or path.is_file():
            shutil.copy2(path, staged, follow_symlinks=False)
        elif path.is_dir() and path.name != REGION_DATA:
            shutil.copytree(path, staged / path.name, symlinks=True)
