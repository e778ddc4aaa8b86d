"""What Tripsmith sets out to reach on the paper's instances, against what was measured."""

from statistics import fmean

from benchmarks.paper.jit import ITERATIONS, compiled_and_interpreted_seconds
from benchmarks.paper.printed import FIGURE_CASES, TABLE_1_CASES
from benchmarks.paper.runs import DEFAULT, HYBRID, Run
from benchmarks.paper.tables import BALANCED, SELECTIVE, Measured
from benchmarks.report import markdown_table


def targets(measured: Measured) -> str:
    rows = []
    for method, coverage, name, cases, target in (
        (HYBRID, SELECTIVE, "Table 1's mean", TABLE_1_CASES, 0.668),
        (DEFAULT, BALANCED, "Table 1's mean", TABLE_1_CASES, 0.680),
        (DEFAULT, BALANCED, "87 places", FIGURE_CASES[-1:], 0.585),
    ):
        samples = [each for case in cases for each in measured[Run(case, method, coverage)]]
        fitness, seconds = (fmean(each[key] for each in samples) for key in ("fitness", "seconds"))
        found = f"{fitness:.4f} in {seconds:.2f} s a plan"
        rows.append(
            _row(f"{method}, {coverage}: {name}", f"{target:.3f}", found, fitness >= target)
        )
    compiled, interpreted = compiled_and_interpreted_seconds()
    ratio = interpreted / compiled
    found = f"{ratio:,.0f} times: {1000 * compiled:.1f} ms against {interpreted:.1f} s"
    what = f"{HYBRID} against the JIT off, {ITERATIONS} iterations, same plan"
    rows.append(_row(what, "100 times", found, ratio >= 100))
    return markdown_table(["Work", "At least", "Measured", "Target"], rows, text_columns=4)


def _row(what: str, target: str, found: str, is_met: bool) -> list[str]:
    return [what, target, found, "met" if is_met else "**missed**"]
