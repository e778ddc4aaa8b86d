"""What a second worker adds. Rounds alternate, since a shared machine's speed drifts."""

import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from statistics import median

import tripsmith
from benchmarks.figures import Figure
from benchmarks.service.connection import solve_all
from tests.support.deployment import Deployment
from tests.support.stack import small_trip

JOB = small_trip(places=40)
"""It has no time limit, with which two workers would be twice as fast even on one core."""
JOBS_A_ROUND = 8
ROUNDS = 11


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with ExitStack() as stack:
        runs = [_service(stack, folder / str(count), count) for count in (1, 2)]
        runs += [_bare_processes(stack, count) for count in (1, 2)]
        for run in runs:
            run()
        rounds = [[_jobs_a_second(run) for run in runs] for _ in range(round(ROUNDS * scale))]
    one, two, bare_one, bare_two = zip(*rounds, strict=True)
    gains = [b / a for a, b in zip(one, two, strict=True)]
    bare_gains = [b / a for a, b in zip(bare_one, bare_two, strict=True)]
    yield Figure("One worker, jobs of 40 places", median(one), "a second")
    yield Figure("Two workers", median(two), "a second")
    yield Figure("Two workers over one", median(gains), "times", at_least=1.7)
    yield Figure("The worst round", min(gains), "times")
    yield Figure("The best round", max(gains), "times")
    yield Figure("Two bare processes over one, with no service", median(bare_gains), "times")


def _service(stack: ExitStack, folder: Path, workers: int) -> Callable[[], object]:
    folder.mkdir()
    service = stack.enter_context(Deployment(folder))
    for _ in range(workers):
        service.add_worker()
    return partial(solve_all, service, [JOB] * JOBS_A_ROUND, at_once=JOBS_A_ROUND)


def _bare_processes(stack: ExitStack, count: int) -> Callable[[], object]:
    pool = stack.enter_context(ProcessPoolExecutor(count, get_context("spawn")))
    return lambda: list(pool.map(tripsmith.plan, [JOB] * JOBS_A_ROUND))


def _jobs_a_second(run: Callable[[], object]) -> float:
    started = time.perf_counter()
    run()
    return JOBS_A_ROUND / (time.perf_counter() - started)
