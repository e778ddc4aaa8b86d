"""python -m benchmarks.paper"""

import re
import shutil
from pathlib import Path

import click

from benchmarks.paper.figures import draw
from benchmarks.paper.printed import TABLE_3_CASES
from benchmarks.paper.runs import days_bound, fewest_days, measure_all
from benchmarks.paper.tables import TABLES
from benchmarks.paper.targets import targets

ROOT = Path(__file__).parents[2]
OUT, PAGE = ROOT / "benchmarks" / "out", ROOT / "docs" / "method.md"
FIGURES = "paper-figures.png"


@click.command()
@click.option("--seeds", type=click.IntRange(1), default=10, show_default=True)
@click.option("--processes", type=click.IntRange(1), default=2, show_default=True)
@click.option("--update-docs", is_flag=True, help="Also rewrite the results in docs/method.md.")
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
    report = "\n".join(f"## {name}\n\n{text}\n" for name, text in sections.items())
    click.echo(report)
    OUT.mkdir(exist_ok=True)
    (OUT / "paper.md").write_text(report, encoding="utf-8")
    draw(measured, OUT / FIGURES)
    if update_docs:
        shutil.copy(OUT / FIGURES, PAGE.parent)
        page = re.sub(
            r"(<!-- results: (.+?) -->\n).*?(<!-- end -->)",
            lambda region: f"{region[1]}\n{sections[region[2]]}\n\n{region[3]}",
            PAGE.read_text(encoding="utf-8"),
            flags=re.DOTALL,
        )
        PAGE.write_text(page, encoding="utf-8")


if __name__ == "__main__":
    main()
