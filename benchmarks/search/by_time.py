"""Verbeeck's instances, beside what a solver with constant times must do to be safe."""

import time
from collections.abc import Callable
from statistics import fmean

import numpy as np

import tripsmith
from benchmarks.figures import Figure, figure_table
from benchmarks.orienteering import timed_cases
from benchmarks.reference import Request
from benchmarks.search.peers import with_pyvrp
from benchmarks.search.peers.model import LEAST_PRIZE, Model, Site
from benchmarks.search.runs import Bench
from tests.support.oracle.request import seconds

SECONDS, EFFORT = 0.25, 0.2


def sections(bench: Bench) -> dict[str, str]:
    cases = list(timed_cases().values())
    _planned(cases[0][0], 0)

    def measure(solve: Callable[[Request, int], list[str]]) -> tuple[float, float]:
        gaps, times = [], []
        for request, best in cases:
            for seed in range(bench.seeds):
                started = time.process_time()
                route = solve(request, seed)
                times.append(time.process_time() - started)
                gaps.append(100 * (1 - _score(request, route) / best))
        return fmean(gaps), fmean(times)

    gap, cpu_seconds = measure(_planned)
    figures = [
        Figure("Mean gap to the best known", gap, "%", 0.1),
        Figure("CPU time, with reading the request", cpu_seconds, "s", SECONDS),
        Figure("Gap of PyVRP on the slowest times", measure(_by_pyvrp)[0], "%"),
    ]
    return {"by time": figure_table(figures)}


def _score(request: Request, route: list[str]) -> float:
    if tripsmith.evaluate(request | {"routes": [route]})["violations"]:
        return 0
    return float(sum(place["priority"] for place in request["places"] if place["id"] in route))


def _planned(request: Request, seed: int) -> list[str]:
    [day] = tripsmith.plan(request | {"solver": {"seed": seed, "parameters": {"effort": EFFORT}}})[
        "days"
    ]
    return [str(stop["id"]) for stop in day["stops"]]


def _by_pyvrp(request: Request, seed: int) -> list[str]:
    start, end = seconds(request["start_time"]), seconds(request["end_time"])
    tables = request["travel"]["matrix"]["seconds_by_time"]
    slowest = np.max([table for at, table in tables.items() if seconds(at) <= end], axis=0)
    sites = []
    for place in request["places"]:
        opens, closes = map(seconds, place["opening_hours"].split("-"))
        window = opens - start, closes - round(60 * place["last_entry_minutes"]) - start
        prize = 10 * LEAST_PRIZE * place["priority"]
        sites.append(Site(place["id"], round(60 * place["visit_minutes"]), *window, prize))
    nodes = [int(site.id) for site in sites]
    rides = slowest[np.ix_([0, *nodes], [-1, *nodes])]
    np.fill_diagonal(rides, 0)
    routes = with_pyvrp.solve(Model(sites, rides, 1, end - start, 0, 0, 1, False), SECONDS, seed)
    return list(routes[0]) if routes else []
