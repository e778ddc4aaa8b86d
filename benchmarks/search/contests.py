"""Tripsmith, PyVRP and OR-Tools on the same trips for the same time, each on one core."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from matplotlib.figure import Figure as Plot

from benchmarks.figures import Figure, figure_table
from benchmarks.orienteering import team_cases
from benchmarks.reference import Request, paper_cases
from benchmarks.report import markdown_table, out_file
from benchmarks.search.runs import ORTOOLS, PICTURE, PYVRP, TRIPSMITH, Bench, Outcome, Run

SOLVERS = (TRIPSMITH, PYVRP, ORTOOLS)
LATE_SURCHARGE = 1 / 3
"""What the time penalty adds to an hour's cost, on days of 12 h."""
TIE = 1e-9


@dataclass(frozen=True)
class Results:
    outcomes: Mapping[tuple[str, str, float], list[Outcome]]
    """By trip, solver and time limit."""
    trips: Sequence[str]
    limits: Sequence[float]

    def mean(self, trip: str, solver: str, limit: float, of: Callable[[Outcome], float]) -> float:
        return fmean(map(of, self.outcomes[trip, solver, limit]))

    def table(self, cell: Callable[[str, str, float], str]) -> str:
        rows = [
            [trip * (solver == TRIPSMITH), solver, *(cell(trip, solver, t) for t in self.limits)]
            for trip in self.trips
            for solver in SOLVERS
        ]
        return markdown_table(["Trip", "Solver", *(f"{t:g} s" for t in self.limits)], rows, 2)


@dataclass(frozen=True)
class Contest:
    table: str
    targets: list[Figure]
    axis_label: str
    curves: Mapping[str, Mapping[float, float]]
    """For each solver, how far it is from the best at each time limit."""


def sections(bench: Bench) -> dict[str, str]:
    contests = {"visit all": _visit_all(bench), "most": _most(bench)}
    contests["orienteering"] = _orienteering(bench)
    _draw(contests)
    targets = [figure for contest in contests.values() for figure in contest.targets]
    return {name: each.table for name, each in contests.items()} | {"peers": figure_table(targets)}


def _compete(
    bench: Bench,
    title: str,
    trips: Mapping[str, Request],
    seeds: Mapping[float, int],
    visits_all: bool = False,
) -> Results:
    """`seeds` has the number of runs for each time limit."""
    groups = {
        (name, solver, limit): [
            Run(request, seed, limit, solver, visits_all)
            for seed in range(1 if solver == ORTOOLS else count)
        ]
        for name, request in trips.items()
        for limit, count in seeds.items()
        for solver in SOLVERS
    }
    return Results(bench.outcomes(title, groups), list(trips), list(seeds))


def _visit_all(bench: Bench) -> Contest:
    cases, quickest = paper_cases(), {"weights": {"rating": 0, "cost": 0, "duration": 1}}
    trips = {
        "30 places": cases["table3-n30"]["request"],
        "40 places": cases["table3-n40"]["request"],
        "87 places": cases["figure1-n87"]["request"] | quickest | {"days": 16},
    }
    seeds = {0.1: 3 * bench.seeds, 1: bench.seeds, 10: bench.seeds}
    results = _compete(bench, "Visiting all", trips, seeds, visits_all=True)

    def hours(trip: str, solver: str, limit: float) -> float:
        runs = results.outcomes[trip, solver, limit]
        if any(each.visited < len(trips[trip]["places"]) for each in runs):
            return float("inf")
        return fmean(each.hours + LATE_SURCHARGE * each.late_hours for each in runs)

    behind = sum(hours(t, TRIPSMITH, s) > hours(t, PYVRP, s) + TIE for t in trips for s in seeds)
    best = {trip: min(hours(trip, who, s) for who in SOLVERS for s in seeds) for trip in trips}
    return Contest(
        results.table(lambda *cell: f"{hours(*cell):.2f}".replace("inf", "not all")),
        [Figure("Visit all: cells, of nine, in which PyVRP is ahead", behind, at_most=0)],
        "Hours over the best mean, %",
        _curves(results, lambda trip, *cell: 100 * (hours(trip, *cell) / best[trip] - 1)),
    )


def _most(bench: Bench) -> Contest:
    linear = {"coverage": "most", "weights": {"rating": 0, "cost": 1, "duration": 1}}
    names = ["table1-set1", "table1-set3", *(f"figure1-n{count}" for count in (40, 50, 60, 70, 87))]
    trips = {name: paper_cases()[name]["request"] | linear for name in names}
    results = _compete(bench, "The most places", trips, dict.fromkeys((0.1, 0.5, 5), bench.seeds))

    def rank(trip: str, solver: str, limit: float) -> tuple[float, float]:
        places = results.mean(trip, solver, limit, lambda each: each.visited)
        return places, round(results.mean(trip, solver, limit, lambda each: each.fitness), 9)

    behind = sum(rank(trip, TRIPSMITH, 0.5) < rank(trip, PYVRP, 5) for trip in trips)
    most = {t: max(rank(t, who, s)[0] for who in SOLVERS for s in results.limits) for t in trips}
    title = "`most`: trips, of seven, on which PyVRP in 5 s is ahead of Tripsmith in 0.5 s"
    return Contest(
        results.table(lambda *cell: "{:.1f}, {:.4f}".format(*rank(*cell))),
        [Figure(title, behind, at_most=0)],
        "Places short of the best mean, %",
        _curves(results, lambda trip, *cell: 100 * (1 - rank(trip, *cell)[0] / most[trip])),
    )


def _orienteering(bench: Bench) -> Contest:
    """Ten seconds for every solver on every case would take an hour, so the peers get a fifth."""
    cases = team_cases("toptw")
    trips = {name: request for name, (request, _) in cases.items()}
    sample = dict(list(trips.items())[::5])
    quick = _compete(bench, "Orienteering", trips, {0.1: bench.seeds, 1: 1})
    slow = _compete(bench, "Orienteering, 10 s", sample, {10: 1})
    rest = {(name, TRIPSMITH, 10.0): [Run(trips[name], 0, 10)] for name in trips.keys() - sample}
    outcomes = {**quick.outcomes, **slow.outcomes, **bench.outcomes("The other cases, 10 s", rest)}
    groups = {f"All {len(trips)}": trips, "Every fifth": sample}
    results = Results(outcomes, list(groups), (0.1, 1, 10))

    def gap(group: str, solver: str, limit: float) -> float:
        if any((name, solver, limit) not in outcomes for name in groups[group]):
            return float("nan")
        return 100 * fmean(
            1 - results.mean(name, solver, limit, lambda each: each.priority) / cases[name][1]
            for name in groups[group]
        )

    everything, fifth = groups
    return Contest(
        results.table(lambda *cell: f"{gap(*cell):.2f}%".replace("nan%", "")),
        [
            Figure(f"Orienteering: mean gap at {s} s", gap(everything, TRIPSMITH, s), "%", target)
            for s, target in ((1, 0.5), (10, 0.15))
        ],
        "Score short of the best known, %",
        _curves(Results(outcomes, [fifth], results.limits), gap),
    )


def _curves(
    results: Results, gap: Callable[[str, str, float], float]
) -> dict[str, dict[float, float]]:
    return {
        solver: {s: fmean(gap(trip, solver, s) for trip in results.trips) for s in results.limits}
        for solver in SOLVERS
    }


def _draw(contests: Mapping[str, Contest]) -> None:
    plot = Plot(figsize=(11, 3.6), layout="constrained")
    panels = plot.subplots(1, len(contests))
    for axes, (name, contest) in zip(panels, contests.items(), strict=True):
        for (solver, curve), style in zip(contest.curves.items(), ("o-", "s--", "^:"), strict=True):
            axes.plot(list(curve), list(curve.values()), style, label=solver)
        axes.set(title=name.capitalize(), xlabel="Seconds", ylabel=contest.axis_label, xscale="log")
        axes.grid(alpha=0.3)
    panels[0].legend()
    plot.savefig(out_file(PICTURE), dpi=90)
