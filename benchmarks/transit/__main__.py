"""python -m benchmarks.transit, which exits with 1 if a target is missed."""

import sys
import tempfile
from pathlib import Path

import click

from benchmarks import reference
from benchmarks.figures import figure_table
from benchmarks.report import publish, update_pages, updates_docs
from benchmarks.transit import r5, sparse, speed, trips
from tripsmith.regions.servers import stop_servers

PARTS = {
    "r5": r5.measure,
    "trips": trips.measure,
    "sparse": sparse.measure,
    "speed": speed.in_real_cities,
    "metropolis": speed.in_the_metropolis,
}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@updates_docs
def main(parts: tuple[str, ...], update_docs: bool) -> None:
    """Measure public transport. The times need a quiet machine."""
    has_missed = False
    with tempfile.TemporaryDirectory(prefix="tripsmith-") as folder:
        (catalogs := Path(folder) / "catalogs").mkdir()
        for name in parts or PARTS:
            figures = list(PARTS[name](reference.folder(), catalogs))
            has_missed |= any(figure.is_missed for figure in figures)
            sections = {f"transit {name}": figure_table(figures)}
            publish(f"transit-{name}", sections)
            if update_docs:
                update_pages(sections)
        stop_servers()
    sys.exit(has_missed)


main()
