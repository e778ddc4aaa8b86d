"""One solver on one trip. Every plan is audited and scored by the tests' naive checker."""

import re
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from importlib import import_module
from typing import Any, NamedTuple, TypeVar

from rich.console import Console
from rich.progress import track

import tripsmith
from benchmarks.reference import Request
from benchmarks.search.peers.model import Routes, model_of
from tests.support.checker import check, routes_of, rules_of
from tests.support.rules import Rules
from tests.support.stack import small_trip

TRIPSMITH, PYVRP, ORTOOLS = "Tripsmith", "PyVRP", "OR-Tools"
PEERS = {PYVRP: "with_pyvrp", ORTOOLS: "with_ortools"}
"""Imported only when they run, since they need the `benchmark` extra."""
PICTURE = "quality-against-time.png"
T = TypeVar("T")


class Run(NamedTuple):
    request: Request
    seed: int
    seconds: float | None = None
    solver: str = TRIPSMITH
    visits_all: bool = False
    """Whether a peer is told that every place fits. Tripsmith has to find that out."""
    effort: float = 1
    is_audited: bool = True
    """If not, the checker still sees that the plan is valid, and scores it."""


@dataclass(frozen=True)
class Outcome:
    seconds: float
    visited: int = 0
    priority: float = 0
    fitness: float = 0
    hours: float = 0
    late_hours: float = 0


@dataclass(frozen=True)
class Bench:
    seeds: int
    processes: int
    seconds: float = 1
    every: int = 1
    matching: str = ""
    with_peers: bool = True

    def chosen(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if re.search(self.matching, name)][:: self.every]

    def map(self, title: str, function: Callable[[Any], T], items: Iterable[Any]) -> list[T]:
        items = list(items)
        with ProcessPoolExecutor(self.processes, initializer=_warm_up) as pool:
            results = pool.map(function, items)
            return list(track(results, title, total=len(items), console=Console(stderr=True)))

    def outcomes(self, title: str, groups: Mapping[T, Sequence[Run]]) -> dict[T, list[Outcome]]:
        found = iter(self.map(title, measure, (run for runs in groups.values() for run in runs)))
        return {key: [next(found) for _ in runs] for key, runs in groups.items()}


def measure(run: Run) -> Outcome:
    """A peer's clock starts once its input is ready; Tripsmith's includes reading the request."""
    if run.solver != TRIPSMITH:
        assert run.seconds
        model = model_of(run.request, run.visits_all)
        peer = import_module(f"benchmarks.search.peers.{PEERS[run.solver]}")
        started = time.perf_counter()
        routes = peer.solve(model, run.seconds, run.seed)
        seconds = time.perf_counter() - started
        return _scored(Rules(run.request), routes, seconds) if routes else Outcome(seconds)
    limit = {"time_limit_seconds": run.seconds} if run.seconds else {}
    request = run.request | {
        "solver": {"seed": run.seed, "parameters": {"effort": run.effort}} | limit
    }
    started = time.perf_counter()
    result = tripsmith.plan(request)
    seconds = time.perf_counter() - started
    if run.is_audited:
        check(request, result)
    return _scored(rules_of(request, result), routes_of(result), seconds)


def _scored(rules: Rules, routes: Routes, seconds: float) -> Outcome:
    if not rules.is_valid(routes):
        raise ValueError(f"A solver's plan breaks the rules: {routes}")
    visited = [place for route in routes for place in route]
    ends = [(rules.days[day], rules.end_of(day, route)) for day, route in enumerate(routes)]
    return Outcome(
        seconds,
        len(visited),
        sum(rules.priority[place] for place in visited),
        rules.fitness(routes),
        sum(end - day.start for day, end in ends) / 3600,
        sum(max(0, end - day.end) for day, end in ends) / 3600,
    )


def _warm_up() -> None:
    """As a worker has done before it takes its first job."""
    tripsmith.plan(small_trip(seconds=0.05))
