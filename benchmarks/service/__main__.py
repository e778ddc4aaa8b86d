"""python -m benchmarks.service, which exits with 1 if a target is missed."""

import sys
import tempfile
from pathlib import Path

import click

from benchmarks.figures import figure_table
from benchmarks.report import publish, update_pages, updates_docs
from benchmarks.service import (
    chaos,
    latency,
    revisions,
    storage,
    streams,
    throughput,
    trips,
    workers,
)

PARTS = {
    "latency": latency.measure,
    "revisions": revisions.measure,
    "trips": trips.measure,
    "streams": streams.measure,
    "throughput": throughput.measure,
    "workers": workers.measure,
    "chaos": chaos.with_restarts,
    "failover": chaos.with_failovers,
    "storage": storage.measure,
}
TINY_SCALE = 0.05


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--tiny", is_flag=True, help="A twentieth of the size: only to see that it runs.")
@updates_docs
def main(parts: tuple[str, ...], tiny: bool, update_docs: bool) -> None:
    """Measure the service with its default settings. It needs a quiet machine with two cores."""
    has_missed = False
    for name in parts or PARTS:
        with tempfile.TemporaryDirectory(prefix="tripsmith-") as folder:
            figures = list(PARTS[name](Path(folder), TINY_SCALE if tiny else 1))
        has_missed |= any(figure.is_missed for figure in figures)
        sections = {name: figure_table(figures)}
        publish(name, sections)
        if update_docs:
            update_pages(sections)
    sys.exit(has_missed and not tiny)


main()
