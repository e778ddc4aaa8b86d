"""Time and memory by the size of the trip, and time limits, all through a running service."""

import tempfile
import time
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from statistics import fmean

from benchmarks.figures import Figure, figure_table
from benchmarks.reference import Request
from benchmarks.report import markdown_table
from benchmarks.search.runs import Bench
from benchmarks.search.trips import city
from benchmarks.service.connection import Connection
from tests.support.checker import check
from tests.support.stack import Stack

DAYS_BY_PLACES = {10: 2, 30: 3, 100: 5, 300: 12, 1000: 30}
LIMITS = (0.1, 0.3, 1, 3, 10)
POLL_SECONDS = 0.01


def sections(bench: Bench) -> dict[str, str]:
    with tempfile.TemporaryDirectory() as folder, Stack(Path(folder), workers=1) as stack:
        stack.solve(city(5, 1))
        sizes = [_size_row(stack, places, days) for places, days in DAYS_BY_PLACES.items()]
        figures = list(_largest(stack))
        limits, overrun = _limits(stack, bench.seeds)
    headings = ["Places", "Days", "Accepted", "Solved", "Submit to result", "Peak memory"]
    return {
        "sizes": markdown_table(headings, sizes, text_columns=0),
        "largest": figure_table([*figures, overrun]),
        "limits": limits,
    }


def _size_row(stack: Stack, places: int, days: int) -> list[str]:
    request = city(places, days)
    started = time.perf_counter()
    job_id = stack.submit(request)
    accepted = time.perf_counter() - started
    with Connection(stack) as connection:
        connection.timed("GET", f"/v1/jobs/{job_id}", wait_seconds=60)
    total, result = time.perf_counter() - started, stack.finished(job_id)["result"]
    check(request, result)
    times = (f"{each:.3f} s" for each in (accepted, result["solver"]["seconds"], total))
    return [f"{places:,}", str(days), *times, f"{_peak_megabytes(stack):.0f} MB"]


def _peak_megabytes(stack: Stack) -> float:
    """The highest resident size that any one of the service's processes has had. Linux only."""
    reports = (Path(f"/proc/{each.pid}/status").read_text() for each in stack.family())
    return max(int(report.partition("VmHWM:")[2].split()[0]) for report in reports) / 1024


def _largest(stack: Stack) -> Iterator[Figure]:
    request = city(1000, 30, seed=1)
    started = time.perf_counter()
    job_id = stack.submit(request)
    changes = list(_changes(stack, job_id))
    yield Figure("Submit to the first plan", changes[0] - started, "s", at_most=2)
    yield Figure("Submit to converged", changes[-1] - started, "s", at_most=30)
    longest = max(later - earlier for earlier, later in pairwise(changes))
    yield Figure("The longest wait for new progress", longest, "s", at_most=1)
    yield Figure("The largest process", _peak_megabytes(stack), "MB", at_most=500)
    job_id = stack.submit(request)
    stack.running(job_id)
    started = time.perf_counter()
    stack.cancel(job_id)
    stack.finished(job_id)
    yield Figure("Cancelling", time.perf_counter() - started, "s", at_most=1)


def _changes(stack: Stack, job_id: str) -> Iterator[float]:
    """When each new state of the job that holds a plan was first seen."""
    seen, job = None, {"finished_at": None}
    while not job["finished_at"]:
        job = stack.job(job_id)
        if job["result"] and job["result"]["summary"]["visited"] and job["progress"] != seen:
            seen = job["progress"]
            yield time.perf_counter()
        time.sleep(POLL_SECONDS)


def _limits(stack: Stack, seeds: int) -> tuple[str, Figure]:
    trips: dict[str, Request] = {
        "300 places, 12 days": city(300, 12, seed=2),
        "The same, `most`": city(300, 12, seed=2) | {"coverage": "most"},
    }
    rows, worst = [], 0.0
    with Connection(stack) as connection:
        for name, request in trips.items():
            rows.append([name])
            for limit in LIMITS:
                solvers = ({"seed": seed, "time_limit_seconds": limit} for seed in range(seeds))
                results = [connection.solve(request | {"solver": s})[0]["result"] for s in solvers]
                misses = (abs(result["solver"]["seconds"] - limit) for result in results)
                worst = max(worst, max(misses) / max(0.05, limit / 20))
                places = fmean(result["summary"]["visited"] for result in results)
                rows[-1].append(f"{places:.1f}, {fmean(r['fitness'] for r in results):.4f}")
    table = markdown_table(["Trip", *(f"{limit:g} s" for limit in LIMITS)], rows)
    title = "The worst miss of a time limit below, as a share of the 5% or 50 ms allowed"
    return table, Figure(title, 100 * worst, "%", at_most=100)
