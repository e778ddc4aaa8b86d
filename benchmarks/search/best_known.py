"""The paper's 21 instances under each coverage rule, with no time limit."""

from statistics import fmean
from typing import Any

from benchmarks.figures import verdict
from benchmarks.reference import paper_cases
from benchmarks.report import markdown_table
from benchmarks.search.runs import Bench, Outcome, Run

COVERAGES = ("balanced", "most", "selective")
MEAN_GAP, WORST_GAP = 0.1, 0.5


def sections(bench: Bench) -> dict[str, str]:
    cases = paper_cases()
    groups = {
        (coverage, name): [
            Run(case["request"] | {"coverage": coverage}, seed) for seed in range(3 * bench.seeds)
        ]
        for coverage in COVERAGES
        for name, case in cases.items()
    }
    outcomes = bench.outcomes("The paper's cases", groups)
    rows = []
    for coverage in COVERAGES:
        runs = [
            (each, case, len(case["request"]["places"]))
            for name, case in cases.items()
            for each in outcomes[coverage, name]
        ]
        gaps = [_gap(coverage, each, best) for each, best, _ in runs]
        shortfalls = [max(gap, 0) for gap in gaps]
        fewer = sum(
            coverage == "most" and each.visited < best["most_visited"] for each, best, _ in runs
        )
        over = sum(gap > WORST_GAP for gap in gaps)
        rows.append(
            [
                f"`{coverage}`",
                f"{fmean(shortfalls):.3f}%",
                f"{max(shortfalls):.2f}%",
                f"{over} of {len(runs)}",
                str(fewer) if coverage == "most" else "",
                str(sum(gap < -0.001 for gap in gaps)),
                *(
                    f"{fmean(each.seconds for each, _, size in runs if size == places):.2f} s"
                    for places in (30, 87)
                ),
                verdict(fmean(shortfalls) <= MEAN_GAP and not over and not fewer),
            ]
        )
    headings = ["Coverage", "Mean gap", "Worst", f"Runs over {WORST_GAP}%", "Fewer places"]
    headings += ["Better than known", "30 places", "87 places", "Target"]
    return {"best known": markdown_table(headings, rows)}


def _gap(coverage: str, found: Outcome, best: dict[str, Any]) -> float:
    """In per cent. Under `most` places count first, and fitness only among equally many."""
    if coverage == "most" and found.visited != best["most_visited"]:
        return 100 * (1 - found.visited / int(best["most_visited"]))
    return 100 * (1 - found.fitness / float(best["best_fitness"][coverage]))
