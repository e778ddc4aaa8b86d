"""Gaps to the published scores for hotel selection and for Cordeau's cases."""

from collections.abc import Callable, Mapping, Sequence
from statistics import fmean

from benchmarks.figures import Figure, figure_table
from benchmarks.orienteering import Case, hotel_cases, team_cases
from benchmarks.report import markdown_table, out_file
from benchmarks.search.runs import PYVRP, TRIPSMITH, Bench, Run


def hotels(bench: Bench) -> dict[str, str]:
    """PyVRP cannot choose where a day ends, so it does not run here."""

    def kind(name: str) -> str:
        return "Extra hotels and days: {} and {}".format(*name.split("-")[-2:])

    return _gaps(bench, "hotels", hotel_cases(), kind, [TRIPSMITH], target_percent=0.2)


def cordeau(bench: Bench) -> dict[str, str]:
    def kind(name: str) -> str:
        return f"Days: {name.split('-')[-1]}"

    solvers = [TRIPSMITH, PYVRP] if bench.with_peers else [TRIPSMITH]
    return _gaps(bench, "cordeau", team_cases("cordeau"), kind, solvers, target_percent=0.25)


def _gaps(
    bench: Bench,
    title: str,
    cases: Mapping[str, Case],
    kind: Callable[[str], str],
    solvers: Sequence[str],
    target_percent: float,
) -> dict[str, str]:
    names = bench.chosen(cases)
    runs = {
        (name, solver): [
            Run(cases[name][0], seed, bench.seconds, solver, is_audited=False)
            for seed in range(bench.seeds)
        ]
        for name in names
        for solver in solvers
    }
    gaps = {
        (name, solver): [100 * (1 - each.priority / cases[name][1]) for each in outcomes]
        for (name, solver), outcomes in bench.outcomes(title.capitalize(), runs).items()
    }
    by_case = [
        [*key, str(cases[key[0]][1]), " ".join(f"{gap:.2f}" for gap in each)]
        for key, each in gaps.items()
    ]
    details = markdown_table(["Case", "Solver", "Best known", "Gap by seed, %"], by_case, 2)
    out_file(f"{title}-cases.md").write_text(details + "\n", encoding="utf-8")
    sets = {each: [n for n in names if kind(n) == each] for each in sorted(map(kind, names))}
    rows = [
        [label, solver, str(len(members)), *_cells([g for n in members for g in gaps[n, solver]])]
        for label, members in (sets | {"All": names}).items()
        for solver in solvers
    ]
    headings = ["Set", "Solver", "Cases", "Mean gap", "Worst", "Runs at the best known or above"]
    mean = fmean(gap for name in names for gap in gaps[name, TRIPSMITH])
    target = Figure(f"Mean gap at {bench.seconds:g} s", mean, "%", at_most=target_percent)
    return {title: f"{markdown_table(headings, rows, 2)}\n\n{figure_table([target])}"}


def _cells(gaps: Sequence[float]) -> list[str]:
    reached = sum(gap <= 0 for gap in gaps)
    return [f"{fmean(gaps):.2f}%", f"{max(gaps):.2f}%", f"{reached} of {len(gaps)}"]
