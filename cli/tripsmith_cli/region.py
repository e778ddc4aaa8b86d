"""`tripsmith region`: make catalogs with real streets out of OpenStreetMap files."""

import re
import shlex
import signal
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

import click
from rich.progress import Progress, SpinnerColumn, TextColumn, TimeElapsedColumn

from tripsmith.files.report import FileError
from tripsmith.regions.programs import programs_to_build_with, programs_to_serve
from tripsmith.regions.region import (
    ATTRIBUTION,
    ATTRIBUTION_URL,
    Region,
    RegionError,
    open_region,
    region_folders,
)
from tripsmith.text import counted
from tripsmith_cli.terminal import console, failure, say

if TYPE_CHECKING:
    from tripsmith.regions.adding import Added

_MODES = ("foot", "bicycle", "car")
_MOST_CONFLICTS_SHOWN = 20
_USUAL_KM = 10

_catalogs_option = click.option(
    "--catalogs",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="TRIPSMITH_CATALOGS",
    required=True,
    metavar="DIR",
    help="The folder of catalogs. [default: TRIPSMITH_CATALOGS]",
)


def _language_code(_context: click.Context, _option: object, code: str | None) -> str | None:
    if code is not None and not re.fullmatch(r"[a-z]{2,3}(-\w{2,8})?", code):
        raise click.BadParameter("must be a language's code, such as en or zh-Hans")
    return code


@click.group()
def region() -> None:
    """Work with regions, read from OpenStreetMap."""


@region.command()
@click.argument("name")
@click.argument("source", type=click.Path(path_type=Path), metavar="FILE")
@_catalogs_option
@click.option(
    "--gtfs",
    "feeds",
    type=click.Path(path_type=Path),
    multiple=True,
    metavar="FEED.zip",
    help="Public transport, as a GTFS zip file or folder. May be repeated. [default: as before]",
)
@click.option(
    "--mode",
    "modes",
    type=click.Choice(_MODES),
    multiple=True,
    help="Build only this mode's streets. May be repeated. [default: all]",
)
@click.option(
    "--language",
    metavar="CODE",
    callback=_language_code,
    help="Name places in this language, such as en, where the map can. [default: the local one]",
)
@click.option("--around", metavar="WHERE", help="Take only what is near this town, or lat,lon.")
@click.option(
    "--km",
    type=click.FloatRange(0.1, 500),
    metavar="N",
    help=f"How near, with --around. [default: {_USUAL_KM}]",
)
@click.option(
    "--popularity",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    metavar="FILE",
    help="Rank the sights by this CSV of Wikidata ids and counts, such as QRank's. May be gzipped.",
)
@click.option("--discard-edits", is_flag=True, help="Do not keep your edits to the catalog.")
def add(
    name: str,
    source: Path,
    catalogs: Path,
    feeds: tuple[Path, ...],
    modes: tuple[str, ...],
    language: str | None,
    around: str | None,
    km: float | None,
    popularity: Path | None,
    discard_edits: bool,
) -> None:
    """Read a map's sights, places to eat, hotels and streets into the catalog NAME.

    Run it again with a newer file to bring the region up to date. Ids and your edits are kept, and
    a running service needs no restart.
    """
    from tripsmith.regions.adding import add_region
    from tripsmith.regions.osm.source import Around
    from tripsmith.transit.importer import import_feeds, open_feeds

    if km and around is None:
        raise click.UsageError("--km needs --around.")
    with _explained(), _progress() as report:
        add_transit = partial(import_feeds, open_feeds(feeds), report=report) if feeds else None
        added = add_region(
            name,
            source,
            catalogs,
            modes=(*(modes or _MODES), *["foot"] * bool(feeds)),
            language=language,
            around=None if around is None else Around(around, km or _USUAL_KM),
            popularity=popularity,
            keeps_edits=not discard_edits,
            add_transit=add_transit,
            report=report,
        )
    _show_added(added, catalogs)


@region.command("list")
@_catalogs_option
def list_regions(catalogs: Path) -> None:
    """Show the regions. The exit status is 1 if any of them cannot be used."""
    folders, is_broken = region_folders(catalogs), False
    for folder in folders:
        try:
            _show(found := open_region(folder))
            programs_to_serve(found)
        except RegionError as error:
            is_broken = True
            say([str(error)], "Error: ", sys.stdout)
    none = f"There is no region in {catalogs}. Add one with `tripsmith region add`."
    say([f"Map data {ATTRIBUTION}" if folders else none], stream=sys.stdout)
    sys.exit(is_broken)


@region.command()
@click.argument("name")
@_catalogs_option
@click.option("--yes", is_flag=True, help="Remove it even if you have edited it.")
def remove(name: str, catalogs: Path, yes: bool) -> None:
    """Delete a region's folder. It asks first if that holds work of your own."""
    from tripsmith.regions.adding import existing_region, remove_region
    from tripsmith.regions.catalog_files import holds_own_work

    with _explained():
        if not yes and holds_own_work(existing_region(name, catalogs)):
            click.confirm(f"{name} has edits or files of your own. Delete them too?", abort=True)
        remove_region(name, catalogs)
    say([f"Removed {name}."], stream=sys.stdout)


@region.command()
def install() -> None:
    """Install OSRM's programs, on a machine that serves regions that were added elsewhere."""
    with _explained():
        programs = programs_to_build_with(lambda line: say([line]))
    say([f"OSRM {programs.version} is in {programs.folder}."], stream=sys.stdout)


@contextmanager
def _explained() -> Iterator[None]:
    earlier = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except (RegionError, FileError) as error:
        raise failure(str(error).splitlines()) from None
    except OSError as error:
        where = f"{error.filename}: " if error.filename else ""
        raise failure([f"{where}{error.strerror or error}"]) from None
    except KeyboardInterrupt:
        say(["Interrupted. No region is left half changed."])
        sys.exit(128 + signal.SIGINT)
    finally:
        signal.signal(signal.SIGTERM, earlier)


@contextmanager
def _progress() -> Iterator[Callable[[str], None]]:
    """A line for each step. On a terminal, the one under way has a spinner and a clock."""
    out = console(sys.stderr)
    if not out.is_terminal:
        started = time.monotonic()
        yield lambda step: say([f"[{time.monotonic() - started:4.0f} s] {step}"])
        return
    text = TextColumn("{task.description}", markup=False)
    with Progress(SpinnerColumn(finished_text="-"), text, TimeElapsedColumn(), console=out) as bars:

        def finish() -> None:
            for task in bars.task_ids:
                bars.update(task, completed=1)

        def begin(step: str) -> None:
            finish()
            bars.add_task(step, total=1)

        yield begin
        finish()


def _show(found: Region) -> None:
    count = Counter(found.counts)
    counts = f"{counted(count['sight'], 'sight')}, {counted(count['food'], 'place')} to eat, "
    counts += counted(count["hotel"], "hotel")
    counts += f", {counted(count['transport'], 'station')}" if count["transport"] else ""
    south, west, north, east = found.bounds
    size = sum(path.stat().st_size for path in found.data_folder.rglob("*") if path.is_file())
    lines = [
        f"Streets: {', '.join(found.modes)}",
        f"Bounds: {south:.3f},{west:.3f} to {north:.3f},{east:.3f}",
        f"Built: {found.built_at[:10]} from {found.source}, by OSRM {found.osrm_version}, "
        f"{size / 1e6:,.1f} MB",
    ]
    if transit := found.transit:
        each = {"line": transit["lines"], "stop": transit["stops"], "trip": transit["trips"]}
        sizes = ", ".join(counted(size, noun) for noun, size in each.items())
        lines.append(f"Transit: {transit['first_date']} to {transit['last_date']}, {sizes}")
        lines += [f"  {name}: {first} to {last}" for name, first, last in transit["feeds"]]
    say([f"{found.name}: {counts}"], stream=sys.stdout)
    say(lines, "  ", sys.stdout)


def _show_added(added: "Added", catalogs: Path) -> None:
    found, edits = added.region, added.edits
    _show(found)
    lines = []
    if added.left_out_count:
        lines.append(
            f"Left out {added.left_out_count:,} lesser places, as a catalog holds no more."
        )
    if added.is_in_another_script:
        lines.append("Names are in the local script. For English, add it again with --language en.")
    if edits:
        lines.append(
            f"Kept your edits: {counted(len(edits.changed), 'row')} changed, "
            f"{len(edits.added):,} added, {len(edits.deleted):,} deleted."
        )
        lines += [f"- {each}" for each in edits.conflicts[:_MOST_CONFLICTS_SHOWN]]
        if (more := len(edits.conflicts) - _MOST_CONFLICTS_SHOWN) > 0:
            lines.append(f"- and {more:,} more where the map has changed too")
    if added.has_previous_files:
        lines.append(f"Your earlier files are in {catalogs / found.name / 'region' / 'previous'}.")
    lines.append(f"Map data {ATTRIBUTION}, {ATTRIBUTION_URL}")
    if found.counts.get("sight"):
        when = f"--days 2 --start-date {found.built_at[:10]}"
        if transit := found.transit:
            covered = min(max(found.built_at[:10], transit["first_date"]), transit["last_date"])
            when = f"--mode transit --days 1 --start-date {covered}"
        lines.append(
            f"Try: tripsmith plan --catalogs {shlex.quote(str(catalogs))} --catalog {found.name} "
            f'--hotel "{found.centre[0]:.4f},{found.centre[1]:.4f}" '
            f"{when}"
        )
    say(lines, stream=sys.stdout)
