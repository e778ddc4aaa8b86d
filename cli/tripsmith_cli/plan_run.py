"""What `tripsmith plan` does with its flags: read, search and write."""

import datetime
import json
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from rich.console import Console
from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import PlanningError, RequestError
from tripsmith.exports import FORMATS, ExportError, Options, Tiles
from tripsmith.exports.table import timetable
from tripsmith.files.report import FileError
from tripsmith.files.source import Hints
from tripsmith.model.catalog import Catalog
from tripsmith.planning.planner import solve
from tripsmith.planning.resolve import resolve
from tripsmith.travel.osrm import Roads
from tripsmith_cli.plan_request import Draft, Picks, apply_flags, read_places, read_request
from tripsmith_cli.terminal import console, failure, say

FILE_WIDTH = 100


def run_plan(output_format: str, output: Path | None, **options: Any) -> None:
    root = options.pop("catalogs")
    folder = CatalogFolder(root)
    try:
        draft = _draft(folder, **options)
    except RequestError as error:
        raise failure(fault.detail for fault in error.errors) from None
    exporting, roads = _surroundings(draft, output_format)
    try:
        trip = resolve(draft.request, lambda _: draft.catalog, roads, root).trip
        result = _search(trip, roads)
    except RequestError as error:
        raise failure(map(draft.explain, error.errors)) from None
    except PlanningError as error:
        _write(error.result, output_format, exporting, output)
        rows = [f"{origin}: {id_}" for id_ in error.places if (origin := draft.origin(id_))]
        raise failure([f"{error} The plan shown is the best found.", *rows]) from None
    _write(result, output_format, exporting, output)


def _draft(
    folder: CatalogFolder,
    request: Path | None,
    places: Path | None,
    catalog: str | None,
    **options: Any,
) -> Draft:
    picks = Picks(*(options.pop(name) for name in Picks._fields))
    extras = [options.pop(name) for name in ("hotels", "travel_seconds")]
    hints = Hints(*(options.pop(name) for name in ("encoding", "decimal", "sheet", "skip_invalid")))
    if not request and not places and not catalog:
        raise click.UsageError("Give a request file, or --places FILE --hotel WHERE --days N.")
    if places and catalog:
        raise click.UsageError("Give --places or --catalog, not both.")
    if any(extras) and not places:
        raise click.UsageError("--hotels and --travel-seconds go with --places.")
    flags = {name: value for name, value in options.items() if value is not None}
    draft = Draft(*read_request(request, hints), flags) if request else Draft({}, None, flags)
    if catalog:
        draft.request["catalog"] = catalog
    if places:
        draft.catalog = read_places([places, *extras], hints)
        draft.request["catalog"] = draft.catalog.name
    else:
        draft.catalog = _named_catalog(draft.request.get("catalog"), folder)
    apply_flags(draft, picks)
    return draft


def _named_catalog(name: Any, folder: CatalogFolder) -> Catalog | None:
    if not isinstance(name, str):
        return None
    if catalog := folder.find(name):
        return catalog
    raise FileError.about(
        f"the catalog {json.dumps(name)}",
        f"is not among {', '.join(folder.names())}; give the folder that holds it with --catalogs",
    )


def _surroundings(draft: Draft, output_format: str) -> tuple[Options, Roads | None]:
    if output_format == "ics" and "start_date" not in draft.request | draft.flags:
        raise click.UsageError("A calendar needs dates: add --start-date YYYY-MM-DD.")
    try:
        text = draft.flags.get("start_date") if "weekday" in draft.flags else None
        date = datetime.date.fromisoformat(text) if text else None
    except ValueError:
        raise click.UsageError("--start-date must be a date like 2027-05-03.") from None
    try:
        return Options(start_date=date, tiles=Tiles.from_environment()), Roads.from_environment()
    except ValueError as error:
        raise failure([str(error)]) from None


def _search(trip: dict[str, Any], roads: Roads | None) -> dict[str, Any]:
    from tripsmith.search.driver import warm_up  # Numba is slow to load, and --help needs none.

    warm_up(lambda message: say([message]), trip["solver"]["algorithm"])
    errors = console(sys.stderr)
    columns = (
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
        TextColumn("{task.description}"),
    )
    bar = Progress(
        "Planning", *columns, console=errors, transient=True, disable=not errors.is_terminal
    )
    task = bar.add_task("", total=1)

    def show(progress: dict[str, Any], best: dict[str, Any]) -> None:
        summary = best["summary"]
        text = f"{summary['visited']} of {summary['requested']} places"
        if not best.get("pace"):
            text += f", fitness {best['fitness']:.4f}"
        bar.update(task, completed=progress["fraction"], description=text)

    with _interruption() as interrupted, bar:
        result: dict[str, Any] = solve(
            trip, on_progress=show, should_stop=interrupted.is_set, roads=roads
        )
    if interrupted.is_set():
        say(["Stopped early; this is the best plan so far."])
    return result


@contextmanager
def _interruption() -> Iterator[threading.Event]:
    """The first Ctrl-C asks the search to stop. A second one ends the command."""
    interrupted = threading.Event()

    def ask_to_stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)


def _write(result: dict[str, Any], output_format: str, options: Options, path: Path | None) -> None:
    if output_format == "table" and not path:
        console(sys.stdout).print(timetable(result))
        return
    if output_format != "table":
        say((warning["message"] for warning in result["warnings"]), "Warning: ")
    try:
        content = _render(result, output_format, options)
    except ExportError as error:
        raise failure([str(error)]) from None
    if path is None:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
        return
    try:
        path.write_bytes(content)
    except OSError as error:
        raise failure([f"--output: cannot write {path}: {error.strerror}"]) from None


def _render(result: dict[str, Any], output_format: str, options: Options) -> bytes:
    if output_format == "json":
        return json.dumps(result, indent=2, ensure_ascii=False).encode() + b"\n"
    if output_format == "table":
        page = Console(width=FILE_WIDTH, color_system=None)
        with page.capture() as capture:
            page.print(timetable(result))
        return capture.get().encode()
    return FORMATS[output_format].render(result, options)
