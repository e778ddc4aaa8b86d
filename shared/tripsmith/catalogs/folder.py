"""The operator's catalogs: one folder each, under a root."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from tripsmith.catalogs.layout import (
    REGION_DATA,
    SUFFIXES,
    catalog_folders,
    entries_of,
    is_region,
    role_of,
)
from tripsmith.errors import Fault, RequestError
from tripsmith.files.report import FileError, Report, listing, quote
from tripsmith.files.source import Hints, Source, decode
from tripsmith.files.table import as_text
from tripsmith.model.catalog import Catalog

EXAMPLE_ROOT = Path(__file__).parent.parent / "example" / "catalogs"
READMES = ("readme", "readme.md", "readme.txt")
DESCRIPTION_CHARACTERS = 500

Stamp = list[tuple[str, int, int, int]]
_outcomes: dict[Path, tuple[Stamp, Catalog | list[Fault]]] = {}


class CatalogFolder:
    """A catalog is read when first asked for, and again once one of its files has changed."""

    def __init__(self, root: Path | None) -> None:
        self._roots = [EXAMPLE_ROOT] if root is None else [EXAMPLE_ROOT, root]

    def names(self) -> list[str]:
        return sorted(self._folders())

    def find(self, name: str) -> Catalog | None:
        """Raises RequestError, with the code `catalog_broken`, if it cannot be read."""
        folder = self._folders(name).get(name)
        if folder is None:
            return None
        stamp = _stamp(folder)
        known_stamp, outcome = _outcomes.get(folder, (None, []))
        if stamp != known_stamp:
            try:
                outcome = read_folder(folder)
            except FileError as error:
                outcome = [fault.at("/catalog") for fault in error.errors]
            _outcomes[folder] = stamp, outcome
        if isinstance(outcome, Catalog):
            return outcome
        raise RequestError(outcome, "catalog_broken")

    def _folders(self, name: str | None = None) -> dict[str, Path]:
        return {each.name: each for root in self._roots for each in catalog_folders(root, name)}


def read_folder(folder: Path) -> Catalog:
    """Raises FileError. Messages name files from the folder down, since clients see them."""
    from tripsmith.catalogs.loading import read_catalog  # A request with no catalog needs none.

    report = Report(folder.name)
    region = folder if is_region(folder) else None
    paths = [path for path in entries_of(folder) if not (region and path.name == REGION_DATA)]
    sources = {role: _source(path) for role, path in _by_role(paths, report).items()}
    readmes = [path for path in paths if path.name.lower() in READMES]
    if unread := [quote(path.name) for path in paths if not role_of(path) and path not in readmes]:
        report.note(f"not read, as not named places, hotels or travel_seconds: {listing(unread)}")
    hints = Hints(encoding="utf-8") if folder.parent == EXAMPLE_ROOT else None
    places, hotels = sources["places"], sources.get("hotels")
    if region and len(places.data.strip().splitlines()) == 1:  # A map may have only streets.
        lodgings = read_catalog(folder.name, hotels).places if hotels else {}
        catalog = Catalog(folder.name, {}, lodgings)
    else:
        catalog = read_catalog(folder.name, places, hotels, sources.get("travel_seconds"), hints)
    description = (
        _description(readmes[0], "utf-8" if hints or region else None) if readmes else None
    )
    notes = (*catalog.notes, *report.notes())
    return replace(catalog, description=description, notes=notes, region=region)


def _by_role(paths: list[Path], report: Report) -> dict[str, Path]:
    found: dict[str, Path] = {}
    for path in paths:
        if (role := role_of(path)) and found.setdefault(role, path) != path:
            raise report.refusal(f"has {quote(found[role].name)} and {quote(path.name)}; keep one")
    if "places" not in found:
        raise report.refusal(f"has no file called places, ending in one of {' '.join(SUFFIXES)}")
    return found


def _source(path: Path) -> Source:
    name = f"{path.parent.name}/{path.name}"
    if not path.is_file():  # Opening a named pipe would wait for ever.
        raise FileError.about(name, "is not a plain file")
    return Source.from_path(path, name)


def _description(readme: Path, encoding: str | None) -> str | None:
    """The first paragraph that is not a heading. No fault in it makes the catalog unusable."""
    with suppress(FileError):
        source = _source(readme)
        text = re.sub(r"(?m)^#.*", "", decode(source.data, Report(source.name), encoding)).strip()
        return as_text(re.split(r"\n\s*\n", text)[0][:DESCRIPTION_CHARACTERS]) or None
    return None


def _stamp(folder: Path) -> Stamp:
    stamp = []
    for path in entries_of(folder):
        with suppress(OSError):
            status = path.stat()
            stamp.append((path.name, status.st_size, status.st_mtime_ns, status.st_ctime_ns))
    return stamp
