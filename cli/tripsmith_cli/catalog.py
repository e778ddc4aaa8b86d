"""`tripsmith catalog`: look over catalogs before serving them."""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import click
from rich.table import Table

from tripsmith.catalogs.folder import read_folder
from tripsmith.catalogs.layout import catalog_folders, entries_of, is_catalog
from tripsmith.catalogs.loading import read_catalog
from tripsmith.files.hours import HOURS_FIELDS
from tripsmith.files.report import FileError
from tripsmith.files.source import Hints, Source
from tripsmith.model.catalog import Catalog
from tripsmith.text import counted, one_line
from tripsmith_cli.options import file_options
from tripsmith_cli.terminal import console, say

SHOWN = ("id", "name", "lat", "lon", "visit_minutes", "cost", "rating", "opening_hours")
SHOWN_IF_USED = ("popularity", "tags")
SAMPLE_ROWS = 5
PART_OF = dict.fromkeys(HOURS_FIELDS, "opening_hours") | dict.fromkeys(
    ("point", "link"), "lat, lon"
)


@click.group()
def catalog() -> None:
    """Work with catalogs of places."""


@catalog.command()
@click.argument("path", type=click.Path(exists=True, path_type=Path), metavar="DIR")
@click.option("--all", "show_all", is_flag=True, help="Show every place, not just the first five.")
@file_options
def check(path: Path, show_all: bool, **hints: Any) -> None:
    """Report what was read from a catalog, what each column became, and what was assumed.

    DIR is a catalog's folder, a folder of catalogs, or one file of places. The exit status is 1 if
    any of them cannot be read.
    """
    is_broken = False
    for name, read in _readers(path, Hints(**hints)).items():
        try:
            _show(read(), show_all)
        except FileError as error:
            is_broken = True
            say([f"{name}: cannot be read"], stream=sys.stdout)
            say((fault.detail for fault in error.errors), "  Error: ", sys.stdout)
    if is_broken:
        sys.exit(1)


def _readers(path: Path, hints: Hints) -> dict[str, Callable[[], Catalog]]:
    if not path.is_dir():
        name = path.name
        return {name: lambda: read_catalog(name, Source.from_path(path, name), hints=hints)}
    if hints != Hints():
        raise click.UsageError(
            "--encoding, --decimal, --sheet and --skip-invalid go with one file. A folder is "
            "served without them, so save its files in a form that needs none."
        )
    folders = catalog_folders(path)
    if folders and not is_catalog(path):
        others = [each.name for each in entries_of(path) if each.is_dir() and each not in folders]
        say((f"{name}: not a catalog, as it has no places file" for name in others), "", sys.stdout)
    return {folder.name: partial(read_folder, folder) for folder in folders or [path.resolve()]}


def _show(found: Catalog, show_all: bool) -> None:
    times = (
        f"travel times for {len(found.matrix_ids)} ids" if found.matrix_ids else "no travel times"
    )
    counts = f"{counted(len(found.places), 'place')}, {counted(len(found.hotels), 'hotel')}"
    say([f"{found.name}: {counts}, {times}"], stream=sys.stdout)
    places = list(found.places.values())
    table = Table(box=None, padding=(0, 0, 0, 2))
    shown = [*SHOWN, *(each for each in SHOWN_IF_USED if any(each in place for place in places))]
    for field in shown:
        table.add_column(field, overflow="fold")
    for place in places if show_all else places[:SAMPLE_ROWS]:
        table.add_row(*(_cell(place.get(field, "")) for field in shown))
    out = console(sys.stdout)
    if not out.is_terminal:
        out.width = 200
    out.print(table)
    for file_name, columns in found.columns.items():
        say([f"Columns of {file_name}:"], "  ", sys.stdout)
        out.print(_column_table(columns))
    say(found.notes, "  Note: ", sys.stdout)


def _column_table(columns: dict[str, list[str]]) -> Table:
    table = Table(box=None, padding=(0, 0, 0, 4), show_header=False)
    for header, fields in columns.items():
        became = ", ".join(
            f"{field} ({PART_OF[field]})" if field in PART_OF else field for field in fields
        )
        table.add_row(_cell(header), became or "not used")
    return table


def _cell(value: object) -> str:
    if isinstance(value, list):
        value = "; ".join(map(str, value))
    return one_line(f"{value:.10g}" if isinstance(value, float) else str(value))
