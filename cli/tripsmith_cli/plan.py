"""`tripsmith plan`: plan one trip, here or on a server. `plan_run` does the work."""

import os
from pathlib import Path
from typing import Any

import click

from tripsmith.exports import FORMATS
from tripsmith_cli.options import file_options, trip_options
from tripsmith_cli.remote import catalogs_option, server_option

FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
OUTPUTS = ("table", "json", *FORMATS)


@click.command()
@click.argument("request", type=FILE, required=False, metavar="[REQUEST.json]")
@click.option("--places", type=FILE, help="Places in CSV, xlsx, JSON, GeoJSON, KML or GPX.")
@click.option(
    "--catalog", metavar="NAME", help="A catalog or region, in which to find --places too."
)
@trip_options
@click.option("--hotels", type=FILE, help="Hotels to go with --places.")
@click.option("--travel-seconds", type=FILE, help="A matrix of travel times to go with --places.")
@file_options
@catalogs_option
@server_option
@click.option(
    "--format",
    "output_format",
    type=click.Choice(OUTPUTS, case_sensitive=False),
    help="By default that of --output's extension; table for .txt or none.",
)
@click.option(
    "--output",
    "-o",
    type=click.Path(dir_okay=False, writable=True, path_type=Path),
    help="Write to this file instead of standard output.",
)
def plan(output_format: str | None, output: Path | None, **options: Any) -> None:
    """Plan a trip from a request file (- is standard input), a file of places or a catalog.

    \b
      tripsmith plan trip.json
      tripsmith plan --places sights.xlsx --hotel 48.857,2.352 \\
          --days 3 --start-date 2027-05-03

    Flags outrank the request. Ctrl-C ends the search and keeps the best plan so far.
    """
    output = None if str(output) == "-" else output
    _check_output(output, [value for value in options.values() if isinstance(value, Path)])
    output_format = output_format or _format_of(output)

    from tripsmith_cli.plan_run import run_plan

    run_plan(output_format, output, **options)


def _format_of(output: Path | None) -> str:
    suffix = output.suffix.lower().lstrip(".") if output else ""
    if suffix in ("", "txt"):
        return "table"
    if suffix not in OUTPUTS:
        raise click.UsageError(
            f"--output: .{suffix} is not among the formats ({', '.join(OUTPUTS)}); "
            "change the extension, or add --format"
        )
    return suffix


def _check_output(output: Path | None, inputs: list[Path]) -> None:
    """Before the search, which may take minutes."""
    if output is None:
        return
    if not output.exists() and not (output.parent.is_dir() and os.access(output.parent, os.W_OK)):
        raise click.UsageError(f"--output: cannot write in the folder {output.parent}")
    if output.exists() and any(path.exists() and output.samefile(path) for path in inputs):
        raise click.UsageError(f"--output would overwrite {output}, which is an input")
