"""The score of the default plan against the best that long searches find."""

import json
from collections.abc import Sequence
from statistics import fmean

import tripsmith
from benchmarks.figures import Figure, figure_table
from benchmarks.pace.reordering import Plan
from benchmarks.pace.trips import CityTrip
from benchmarks.reference import Request
from benchmarks.report import out_file
from benchmarks.search.runs import Bench
from tests.support.checker import routes_of
from tests.support.rules import Rules


def sections(bench: Bench, trips: Sequence[CityTrip], long_runs: int) -> dict[str, str]:
    """The best plan of each trip is kept from one run of the benchmark to the next."""
    solvers: list[Request] = [{"seed": seed} for seed in range(bench.seeds)]
    solvers += [{"seed": 100 + n, "time_limit_seconds": bench.seconds} for n in range(long_runs)]
    requests = [trip.request | {"solver": solver} for trip in trips for solver in solvers]
    found = iter(bench.map("Default and long searches", _routes, requests))
    path = out_file("pace-best-plans.json")
    best_plans = json.loads(path.read_text()) if path.exists() else {}
    gaps = {}
    for trip in trips:
        rules, plans = Rules(trip.request), [next(found) for _ in solvers]
        if not all(map(rules.is_valid, plans)):
            raise ValueError(f"A plan for {trip.name} breaks the rules.")
        kept = [plan for plan in [best_plans.get(trip.name)] if plan and _is_for(rules, plan)]
        best_plans[trip.name] = best = max([*plans, *kept], key=rules.rank)
        scores = [rules.score(plan) for plan in plans[: bench.seeds]]
        gaps[trip.name] = [round(100 - 100 * each / (rules.score(best) or 1), 6) for each in scores]
    path.write_text(json.dumps(best_plans))
    lines = (f"{name}: {' '.join(f'{gap:.2f}' for gap in each)}\n" for name, each in gaps.items())
    out_file("pace-gaps.txt").write_text("".join(lines))
    every = [gap for each in gaps.values() for gap in each]
    against = f"the best of {long_runs} runs of {bench.seconds:g} s, on {len(trips)} trips"
    figures = [
        Figure(f"Score short of {against}: mean", fmean(every), "%", at_most=0.1),
        Figure(f"The worst of {len(every)} plans", max(every), "%", at_most=1),
    ]
    return {"worth": figure_table(figures)}


def _routes(request: Request) -> Plan:
    routes: Plan = routes_of(tripsmith.plan(request))
    return routes


def _is_for(rules: Rules, plan: Plan) -> bool:
    is_same_trip = len(plan) == len(rules.days) and set().union(*plan) <= set(rules.places)
    return is_same_trip and bool(rules.is_valid(plan))
