"""What work does to a worker's memory, and how soon one takes over from another."""

import time
from collections.abc import Iterator
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.service.connection import solve_all
from tests.support.deployment import Deployment
from tests.support.stack import Process, small_trip


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    with Deployment(folder) as service:
        service.add_worker()
        service.add_worker()
        yield from _memory(service, max(round(200 * scale), 2))
        yield _takeover(service)


def _memory(service: Deployment, batch: int) -> Iterator[Figure]:
    def megabytes_after(count: int) -> float:
        trips = (small_trip(0.02, places=30 + index % 70) for index in range(count))
        solve_all(service, trips, at_once=4)
        return _resident_megabytes(service.workers)

    before, after = megabytes_after(batch), megabytes_after(3 * batch)
    yield Figure(f"A worker's largest process after {batch} jobs", before, "MB")
    yield Figure(f"Its growth over {3 * batch} more", 100 * (after / before - 1), "%", at_most=2)


def _resident_megabytes(workers: list[Process]) -> float:
    return (
        max(int(each.memory_info().rss) for worker in workers for each in worker.family()) / 2**20
    )


def _takeover(service: Deployment) -> Figure:
    job_id = service.submit(small_trip(seconds=600))
    service.running(job_id)
    [holder] = [each for each in service.workers if each.log_entries("Job started", job_id=job_id)]
    holder.kill()
    killed_at = time.monotonic()
    service.running(job_id, attempt=2)
    seconds = time.monotonic() - killed_at
    return Figure("From kill -9 of a worker until another has its job", seconds, "s", at_most=30)
