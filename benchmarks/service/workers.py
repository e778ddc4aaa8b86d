"""What a second worker adds, what work does to a worker's memory, and how soon one takes over."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context
from pathlib import Path

import tripsmith
from benchmarks.figures import Figure
from benchmarks.service.connection import Connection
from tests.support.deployment import Deployment
from tests.support.stack import Process, small_trip

JOB = small_trip(places=60)
"""It has no time limit, with which two workers would be twice as fast even on one core."""
ONE_WORKER_SECONDS = 15


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with Deployment(folder) as service:
        service.add_worker()
        seconds = service.solve(JOB)["result"]["solver"]["seconds"]
        count = 2 * math.ceil(ONE_WORKER_SECONDS * scale / seconds / 2)
        one = _jobs_a_second(service, count)
        service.add_worker()
        two = _jobs_a_second(service, count)
        yield Figure(f"One worker, {count} jobs of 60 places", one, "a second")
        yield Figure("Two workers", two, "a second")
        yield Figure("Two workers over one", two / one, "times", at_least=1.7)
        yield Figure("The same for bare processes, with no service", _bare_speedup(count), "times")
        yield from _memory(service, max(round(200 * scale), 2))
        yield _takeover(service)


def _jobs_a_second(service: Deployment, count: int) -> float:
    started = time.perf_counter()
    job_ids = [service.submit(JOB) for _ in range(count)]
    with Connection(service) as connection:
        for job_id in job_ids:
            connection.timed("GET", f"/v1/jobs/{job_id}", wait_seconds=60)
    return count / (time.perf_counter() - started)


def _bare_speedup(count: int) -> float:
    """The most that this machine's second core can add."""
    seconds = []
    for processes in (1, 2):
        with ProcessPoolExecutor(processes, get_context("spawn"), tripsmith.plan, (JOB,)) as pool:
            list(pool.map(tripsmith.plan, [JOB] * 4))
            started = time.perf_counter()
            list(pool.map(tripsmith.plan, [JOB] * count))
            seconds.append(time.perf_counter() - started)
    return seconds[0] / seconds[1]


def _memory(service: Deployment, batch: int) -> Iterator[Figure]:
    def solve(index: int) -> None:
        with Connection(service) as connection:
            connection.solve(small_trip(0.02, places=30 + index % 70))

    def megabytes_after(count: int) -> float:
        with ThreadPoolExecutor(4) as pool:
            list(pool.map(solve, range(count)))
        return _resident_megabytes(service.workers)

    before, after = megabytes_after(batch), megabytes_after(3 * batch)
    yield Figure(f"A worker's largest process after {batch} jobs", before, "MB")
    yield Figure(f"Its growth over {3 * batch} more", 100 * (after / before - 1), "%", at_most=2)


def _resident_megabytes(workers: list[Process]) -> float:
    return max(each.memory_info().rss for worker in workers for each in worker.family()) / 2**20


def _takeover(service: Deployment) -> Figure:
    job_id = service.submit(small_trip(seconds=600))
    service.running(job_id)
    [holder] = [each for each in service.workers if each.log_entries("Job started", job_id=job_id)]
    holder.kill()
    killed_at = time.monotonic()
    service.running(job_id, attempt=2)
    seconds = time.monotonic() - killed_at
    return Figure("From kill -9 of a worker until another has its job", seconds, "s", at_most=30)
