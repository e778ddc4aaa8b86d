"""Adding and removing a region."""

import re
import shutil
import uuid
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from pathlib import Path

import numpy as np

from tripsmith.catalogs.layout import entries_of, is_region
from tripsmith.regions.basemap import write_basemap
from tripsmith.regions.car_parks import write_car_parks
from tripsmith.regions.catalog_files import OldCatalog, holds_own_work, write_catalog
from tripsmith.regions.edits import Edits
from tripsmith.regions.networks import build_network
from tripsmith.regions.osm.counts import read_counts
from tripsmith.regions.osm.places import read_entries
from tripsmith.regions.osm.reading import Extract, read_extract
from tripsmith.regions.osm.source import Around, check_file, plain_copy
from tripsmith.regions.programs import programs_to_build_with
from tripsmith.regions.region import (
    STEP_FREE,
    STREET_MODES,
    Region,
    RegionError,
    TransitSummary,
    cells_of,
    open_region,
)
from tripsmith.regions.servers import stop_servers
from tripsmith.regions.staging import staging_folder, swap_in
from tripsmith.text import quoted

_NAME = re.compile(r"[A-Za-z0-9][A-Za-z0-9._-]{0,63}")
_BEST_COUNT = 25

Report = Callable[[str], None]
AddTransit = Callable[[Region], TransitSummary]
"""Fills a staged region's `transit_folder`, and returns what `Region.transit` is to say."""


@dataclass(frozen=True)
class Added:
    region: Region
    edits: Edits
    left_out_count: int
    """Places beyond what a catalog's files hold."""
    is_in_another_script: bool
    """Whether most of the best sights have a name in Latin letters that is not the one shown."""
    has_previous_files: bool
    """Whether the old catalog held work of the operator's own. A copy of it is kept."""


def add_region(
    name: str,
    source: Path,
    catalogs: Path,
    *,
    modes: Sequence[str] = STREET_MODES,
    language: str | None = None,
    around: Around | None = None,
    popularity: Path | None = None,
    keeps_edits: bool = True,
    add_transit: AddTransit | None = None,
    report: Report = lambda _: None,
) -> Added:
    """Raises RegionError or OSError. Until it returns, an old region of this name is as it was."""
    target = _folder(name, catalogs)
    check_file(source, around)
    with staging_folder(target) as scratch:
        if target.exists() and not is_region(target) and (target.is_file() or entries_of(target)):
            raise RegionError(f"{target} is there already and is not a region. Use another name.")
        OldCatalog(target, keeps_edits)  # So that a fault in it does not waste the long build.
        programs = programs_to_build_with(report)
        report("Reading the map")
        source = plain_copy(source, around, scratch / ".map")
        extract = read_extract(source)
        counts = {}
        if popularity:
            counts = read_counts(popularity, {e.tags.get("wikidata", "") for e in extract.features})
            report(f"{popularity.name} has counts for {len(counts):,} of the map's places")
        region = _outline(scratch / target.name, source, programs.version, extract)
        region.data_folder.mkdir(parents=True)
        write_basemap(region, extract.layers)
        write_car_parks(region, extract.car_parks)
        extract.layers.clear()
        for mode in dict.fromkeys(modes):
            report(f"Building the streets: {mode}")
            if build_network(programs, source, mode, region):
                region.modes.append(mode)
        if not region.modes:
            raise RegionError(f"{source.name} has no streets to travel on.")
        if "foot" in region.modes and not extract.has_steps:
            region = replace(region, step_free="foot")
        elif "foot" in region.modes and build_network(programs, source, STEP_FREE, region):
            region = replace(region, step_free=STEP_FREE)
        try:
            report("Choosing the places")
            entries, left_out_count = read_entries(extract, region, language, counts)
            region = _with_transit(region, target, add_transit)
        finally:
            stop_servers(region.folder)
        report("Writing the catalog")
        replace(region, counts=dict(Counter(entry.role for entry in entries))).save()
        edits = write_catalog(region.folder, entries, OldCatalog(target, keeps_edits))
        had_own_work = is_region(target) and holds_own_work(target)
        swap_in(region.folder, target)
    foreign = [bool(entry.latin_name) and not language for entry in entries[:_BEST_COUNT]]
    is_foreign = 2 * sum(foreign) > len(foreign)
    return Added(open_region(target), edits, left_out_count, is_foreign, had_own_work)


def remove_region(name: str, catalogs: Path) -> None:
    """Raises RegionError for anything but a region."""
    target = existing_region(name, catalogs)
    with staging_folder(target) as scratch:
        target.rename(scratch / target.name)
    if (catalogs / name).is_symlink():
        (catalogs / name).unlink()
    stop_servers(target)


def existing_region(name: str, catalogs: Path) -> Path:
    if not is_region(target := _folder(name, catalogs)):
        raise RegionError(f"There is no region named {quoted(name)} in {catalogs}.")
    return target


def _folder(name: str, catalogs: Path) -> Path:
    if not _NAME.fullmatch(name):
        raise RegionError(
            "A name is up to 64 of A-Z, a-z, 0-9, ., _ and -, and starts with a letter or digit."
        )
    return (catalogs / name).resolve()


def _outline(folder: Path, source: Path, osrm_version: str, extract: Extract) -> Region:
    """A region with no streets or places yet."""
    points = np.array(extract.street_points)[:, ::-1]
    cells, cell_of, counts = np.unique(cells_of(points), return_inverse=True, return_counts=True)
    densest = points[cell_of == counts.argmax()]
    centre = densest[np.abs(densest - np.median(densest, axis=0)).sum(axis=1).argmin()]
    return Region(
        folder=folder,
        name=folder.name,
        build_id=uuid.uuid4().hex,
        built_at=datetime.now(UTC).isoformat(timespec="seconds"),
        source=source.name,
        osrm_version=osrm_version,
        modes=[],
        bounds=[*points.min(axis=0).tolist(), *points.max(axis=0).tolist()],
        centre=centre.tolist(),
        cells=cells.tolist(),
        counts={},
        relief_meters=extract.relief_meters,
    )


def _with_transit(region: Region, target: Path, add_transit: AddTransit | None) -> Region:
    """Without new feeds, the old region's timetable is kept."""
    if add_transit:
        region.transit_folder.mkdir()
        return replace(region, transit=add_transit(region))
    with suppress(RegionError):
        if (old := open_region(target)).transit and old.transit_folder.is_dir():
            shutil.copytree(old.transit_folder, region.transit_folder)
            return replace(region, transit=old.transit)
    return region
