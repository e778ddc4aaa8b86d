"""What `tripsmith plan` does with its flags: read, search and write."""

import datetime
import io
import json
import sys
from dataclasses import replace
from pathlib import Path
from typing import Any, TextIO

import click
from msgspec.structs import replace as changed

from tripsmith import Client
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import PlanningError, RequestError, ServiceError
from tripsmith.exports import FORMATS, ExportError, Options, Tiles
from tripsmith.files.source import Hints
from tripsmith.model.catalog import Catalog
from tripsmith.model.itinerary import Result
from tripsmith.model.migration import migrated
from tripsmith.planning.assumptions import Settled
from tripsmith.planning.planner import solve
from tripsmith.planning.resolve import resolve
from tripsmith.shapes import to_json
from tripsmith.travel.osrm import Roads
from tripsmith_cli.plan_days import DayFlags
from tripsmith_cli.plan_progress import watched_search
from tripsmith_cli.plan_request import (
    Draft,
    Picks,
    apply_flags,
    no_such_catalog,
    read_places,
    read_request,
    source_of,
)
from tripsmith_cli.plan_server import Server
from tripsmith_cli.terminal import console, failure, say

FILE_WIDTH = 100


def run_plan(
    output_format: str, output: Path | None, server: Client | None, **options: Any
) -> None:
    try:
        _run(output_format, output, Server(server) if server else None, **options)
    except ServiceError as error:
        advice = " Set TRIPSMITH_API_KEY." if error.code == "unauthorized" else ""
        raise failure([f"--server: {error}{advice}"]) from None


def _run(output_format: str, output: Path | None, server: Server | None, **options: Any) -> None:
    root = options.pop("catalogs")
    try:
        draft = _draft(CatalogFolder(root), server, **options)
    except RequestError as error:
        raise failure(fault.detail for fault in error.errors) from None
    exporting, roads = _surroundings(draft, output_format)
    try:
        if server:
            result = migrated(Result, server.plan(draft))
        else:
            result = _search(resolve(draft.request, lambda _: draft.catalog, roads, root), roads)
    except RequestError as error:
        raise failure(map(draft.explain, error.errors)) from None
    except PlanningError as error:
        _write(migrated(Result, error.result), output_format, exporting, output, draft)
        rows = [f"{origin}: {id_}" for id_ in error.places if (origin := draft.origin(id_))]
        raise failure(
            [f"{draft.worded(str(error))} The plan shown is the best found.", *rows]
        ) from None
    _write(result, output_format, exporting, output, draft)


def _draft(
    folder: CatalogFolder,
    server: Server | None,
    request: Path | None,
    places: Path | None,
    catalog: str | None,
    **options: Any,
) -> Draft:
    picks = Picks(*(options.pop(name) for name in Picks._fields))
    day_flags = DayFlags(*(options.pop(name) for name in DayFlags._fields))
    extras = {role: path for role in ("hotels", "travel_seconds") if (path := options.pop(role))}
    hints = Hints(*(options.pop(name) for name in ("encoding", "decimal", "sheet", "skip_invalid")))
    if not request and not places and not catalog:
        raise click.UsageError("Give a request file, or --places FILE --hotel WHERE --days N.")
    if extras and not places:
        raise click.UsageError("--hotels and --travel-seconds go with --places.")
    draft = Draft(*read_request(request, hints), options) if request else Draft({}, None, options)
    if catalog:
        draft.request["catalog"] = catalog
    if server and (catalog or not places):
        server.read_catalog(draft)
    elif catalog or not places:
        draft.catalog = _named_catalog(draft.request.get("catalog"), folder)
        draft.is_region = bool(draft.catalog and draft.catalog.region)
    if places:
        hints = replace(hints, match=catalog)
        files = {role: source_of(path) for role, path in ({"places": places} | extras).items()}
        read_places(draft, files, hints)
        if server:
            server.attach(files, hints)
    apply_flags(draft, picks, day_flags)
    return draft


def _named_catalog(name: Any, folder: CatalogFolder) -> Catalog | None:
    if not isinstance(name, str):
        return None
    if catalog := folder.find(name):
        return catalog
    raise no_such_catalog(name, folder.names(), " Give the folder that holds it with --catalogs.")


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


def _search(settled: Settled, roads: Roads | None) -> Result:
    from tripsmith.search.driver import warm_up  # A server's client needs none.

    warm_up(lambda message: say([message]), settled.trip.solver, settled.trip.pace)
    with watched_search() as (show, is_interrupted):
        return solve(settled, on_progress=show, should_stop=is_interrupted, roads=roads)


def _write(
    result: Result, output_format: str, options: Options, path: Path | None, draft: Draft
) -> None:
    warnings = tuple(changed(it, message=draft.worded(it.message)) for it in result.warnings)
    if output_format != "table":
        say((warning.message for warning in warnings), "Warning: ")
    else:
        result = changed(result, warnings=warnings)
    if output_format == "table" and not path:
        _print_table(result, sys.stdout)
        return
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


def _render(result: Result, output_format: str, options: Options) -> bytes:
    if output_format == "json":
        return json.dumps(to_json(result), indent=2, ensure_ascii=False).encode() + b"\n"
    if output_format == "table":
        _print_table(result, page := io.StringIO(), FILE_WIDTH)
        return page.getvalue().encode()
    return FORMATS[output_format].render(result, options)


def _print_table(result: Result, stream: TextIO, width: int | None = None) -> None:
    from tripsmith.exports.table import timetable  # Other formats need no Rich.

    page = console(stream)
    page.width = width or page.width
    page.print(timetable(result))
