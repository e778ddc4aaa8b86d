"""Plans the paper's instances, and rescores its authors' plans, through the public functions."""

import math
import time
from collections.abc import Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from typing import Any, NamedTuple

from rich.console import Console
from rich.progress import track

import tripsmith
from benchmarks.reference import paper_cases, published_plans
from tripsmith.model.solver import Solver
from tripsmith.search.driver import warm_up

Measures = dict[str, float]
_DAY_SECONDS = 12 * 3600


class Method(NamedTuple):
    algorithm: str
    approach: str = "vrp"

    def __str__(self) -> str:
        return f"`{self.algorithm}`" + (" TSP" if self.approach == "tsp" else "")


GA, TABU, ANNEALING = Method("ga"), Method("tabu"), Method("annealing")
ACS, BSO, HYBRID = Method("acs"), Method("bso"), Method("acs-bso")
ACS_TSP, BSO_TSP, HYBRID_TSP = (each._replace(approach="tsp") for each in (ACS, BSO, HYBRID))
DEFAULT = Method(Solver.algorithm)


class Run(NamedTuple):
    case: str
    method: Method
    coverage: str
    days: int | None = None
    """In place of the instance's own."""


def measure_all(runs: Iterable[Run], seeds: int, processes: int) -> dict[Run, list[Measures]]:
    """One set of measures for each seed."""
    console = Console(stderr=True)
    warm_up(console.print)
    measured: dict[Run, list[Measures]] = {run: [] for run in runs}
    all_runs = [run for run in measured for _ in range(seeds)]
    with ProcessPoolExecutor(processes, initializer=warm_up) as pool:
        results = pool.map(measure, all_runs, [*range(seeds)] * len(measured))
        shown = track(results, "Planning", total=len(all_runs), console=console)
        for run, measures in zip(all_runs, shown, strict=True):
            measured[run].append(measures)
    return measured


def measure(run: Run, seed: int) -> Measures:
    request = paper_cases()[run.case]["request"]
    request = request | {
        "days": run.days or request["days"],
        "coverage": run.coverage,
        "solver": run.method._asdict() | {"seed": seed},
    }
    started = time.process_time()
    result = tripsmith.plan(request)
    return {"seconds": time.process_time() - started} | _measures(result)


@cache
def rescored(case: str, method: Method) -> list[Measures]:
    """Of the authors' own plan, if they published one."""
    return [
        _measures(tripsmith.evaluate(paper_cases()[case]["request"] | {"routes": plan["routes"]}))
        for plan in published_plans().get(case, [])
        if (plan["algorithm"], plan["approach"]) == method
    ]


def days_bound(case: str) -> int:
    """No plan has fewer days than it takes for every visit and the shortest ride to each."""
    request = paper_cases()[case]["request"]
    rides = request["travel"]["matrix"]["seconds"]
    seconds = sum(
        60 * place["visit_minutes"] + min(row[to] for at, row in enumerate(rides) if at != to)
        for to, place in enumerate(request["places"], start=1)
    )
    return math.ceil(seconds / _DAY_SECONDS)


def fewest_days(case: str) -> int:
    """The fewest in which the default search visits every place."""
    days = days_bound(case)
    while measure(Run(case, DEFAULT, "most", days), seed=0)["left_out"]:
        days += 1
    return days


def _measures(result: Mapping[str, Any]) -> Measures:
    summary = result["summary"]
    return {
        "fitness": result["fitness"],
        "places": summary["visited"],
        "left_out": summary["requested"] - summary["visited"],
        "rating": summary["average_rating"],
        "cost": summary["cost"],
        "hours": summary["duration_seconds"] / 3600,
        "days": summary["days_used"],
        "violations": len(result.get("violations", [])),
    } | {f"day {day['day']}": day["fitness"] for day in result["days"] if day["stops"]}
