"""python -m benchmarks.paper"""

import click

from benchmarks.paper.figures import draw
from benchmarks.paper.printed import TABLE_3_CASES
from benchmarks.paper.runs import days_bound, fewest_days, measure_all
from benchmarks.paper.tables import TABLES
from benchmarks.paper.targets import targets
from benchmarks.report import out_file, publish, update_pages, updates_docs

FIGURES = "paper-figures.png"


@click.command()
@click.option("--seeds", type=click.IntRange(1), default=10, show_default=True)
@click.option("--processes", type=click.IntRange(1), default=2, show_default=True)
@updates_docs
def main(seeds: int, processes: int, update_docs: bool) -> None:
    """Regenerate the paper's Tables 1 to 6 and Figures 1 and 2 into benchmarks/out/."""
    more_rows = {
        "Table 2": [
            ["Fewest days", source, *(str(find(case)) for case in TABLE_3_CASES)]
            for source, find in (("found", fewest_days), ("lower bound", days_bound))
        ]
    }
    runs = (run for table in TABLES.values() for run in table.runs())
    measured = measure_all(runs, seeds, processes)
    sections = {
        name: table.markdown(measured, more_rows.get(name, ())) for name, table in TABLES.items()
    }
    sections["Targets"] = targets(measured)
    sections["Run"] = f"Seeds for each instance: {seeds}. Processes: {processes}."
    publish("paper", sections)
    draw(measured, out_file(FIGURES))
    if update_docs:
        update_pages(sections)


if __name__ == "__main__":
    main()
