"""What can be checked of the benchmarks without their minutes of planning."""

from collections import defaultdict
from importlib import import_module
from pathlib import Path

import pytest

from benchmarks.paper.printed import FIGURE_CASES, printed
from benchmarks.paper.runs import HYBRID, Run, measure
from benchmarks.paper.tables import TABLES

ROOT = Path(__file__).parents[1]
EXTRAS = {"matplotlib", "pyvrp", "ortools"}


def test_every_module_imports_unless_it_needs_the_benchmark_extra():
    missing = set()
    for path in ROOT.glob("benchmarks/**/[!_]*.py"):
        try:
            import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
        except ModuleNotFoundError as error:
            missing.add(error.name)
    assert missing <= EXTRAS


@pytest.mark.usefixtures("reference_data")
def test_every_table_has_a_measured_row_beside_the_printed_and_rescored_ones():
    one_plan = [measure(Run("table1-set2", HYBRID, "selective"), seed=0)]
    pages = {name: table.markdown(defaultdict(lambda: one_plan)) for name, table in TABLES.items()}
    assert all("| `acs-bso-plus` | selective |" in page for page in pages.values())
    assert "| printed | 0.6486 | 0.6925 | 0.6748 | 0.6901 | 0.6459 | 0.6704 |" in pages["Table 1"]
    assert (
        "| rescored | 0.6544 | 0.6958 | 0.6794† | 0.6932 | 0.6493 | 0.6744† |" in pages["Table 1"]
    )


def test_figure_1_shows_the_values_that_its_authors_recorded(paper_cases):
    for case in FIGURE_CASES:
        [shown] = printed(case, HYBRID)
        assert shown["fitness"] == pytest.approx(paper_cases[case]["printed_fitness"], abs=5e-5)
