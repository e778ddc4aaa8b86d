"""Prints a Markdown table, a row at a time, and exits with 1 if a target is missed."""

import sys
import tempfile
from pathlib import Path

import click

from benchmarks.service import chaos, latency, workers
from benchmarks.service.figures import TABLE_HEAD

PARTS = {"latency": latency.measure, "workers": workers.measure, "chaos": chaos.measure}
TINY_SCALE = 0.05


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--tiny", is_flag=True, help="A twentieth of the size: only to see that it runs.")
def main(parts: tuple[str, ...], tiny: bool) -> None:
    """Measure the service with its default settings. It needs a quiet machine with two cores."""
    click.echo(TABLE_HEAD)
    has_missed = False
    for name in parts or PARTS:
        with tempfile.TemporaryDirectory(prefix="tripsmith-") as folder:
            for figure in PARTS[name](Path(folder), TINY_SCALE if tiny else 1):
                click.echo(figure.row())
                has_missed |= figure.is_missed
    sys.exit(has_missed and not tiny)


main()
