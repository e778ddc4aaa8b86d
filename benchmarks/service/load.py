"""Twenty careful clients that keep submitting small jobs, and the count of what became of them."""

import random
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress

import requests

from benchmarks.figures import Figure
from tests.support.deployment import Deployment
from tests.support.receiver import Receiver
from tests.support.stack import Client, eventually, small_trip
from tripsmith.service.jobs.job import FINAL_STATUSES

KEYS = [f"client-{index}" for index in range(20)]
SUBMIT_PAUSE_SECONDS = 0.6
DRAINING_SECONDS = 90


class Load:
    def __init__(self, receiver: Receiver, url: str) -> None:
        self._url = url
        self._accepted: set[str] = set()
        self._receiver = receiver
        self._stop = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        with ThreadPoolExecutor(len(KEYS)) as pool:
            clients = [pool.submit(self._submit, key) for key in KEYS]
            try:
                yield
            finally:
                self._stop.set()
        for client in clients:
            client.result()

    def figures(self, service: Deployment) -> Iterator[Figure]:
        with suppress(AssertionError):  # What is left undone by then is counted below.
            eventually(lambda: _is_drained(service), DRAINING_SECONDS, pause_seconds=0.5)
        pages = [Client(service.url, key).get("/v1/jobs?limit=1000").json() for key in KEYS]
        jobs = {job["id"]: job for page in pages for job in page["jobs"]}
        endings, owed = _endings(self._receiver), self._accepted
        yield Figure(f"Jobs accepted from {len(KEYS)} clients", len(owed))
        yield Figure("Jobs that were started again", sum(j["attempts"] > 1 for j in jobs.values()))
        succeeded = {job_id for job_id, job in jobs.items() if job["status"] == "succeeded"}
        yield Figure("Jobs lost, unfinished or failed", len(owed - succeeded), at_most=0)
        yield Figure("Jobs made twice by a retried submit", len(jobs.keys() - owed), at_most=0)
        yield Figure("Jobs finished twice", _finished_twice(service, endings), at_most=0)
        yield Figure("Webhooks never received", len(owed - endings.keys()), at_most=0)
        yield Figure("Webhooks received again", len(self._receiver.calls) - len(endings))

    def _submit(self, key: str) -> None:
        """The same Idempotency-Key until there is a 202."""
        request, count, is_owed = small_trip(0.05, webhook={"url": self._receiver.url}), 0, True
        while is_owed or not self._stop.is_set():
            client, is_owed = Client(self._url, key), True
            with suppress(requests.RequestException):
                reply = client.post("/v1/jobs", {"Idempotency-Key": str(count)}, json=request)
                if reply.status_code == 202:
                    self._accepted.add(reply.json()["id"])
                    count, is_owed = count + 1, False
                elif reply.status_code != 503:
                    raise RuntimeError(f"A submit was answered {reply.status_code}: {reply.text}")
            time.sleep(random.uniform(0, 2 * SUBMIT_PAUSE_SECONDS))


def _is_drained(service: Deployment) -> bool:
    gauges = ("queue_depth", "jobs_running", "webhooks_pending")
    return service.get("/readyz").ok and not any(map(service.metric, gauges))


def _endings(receiver: Receiver) -> dict[str, set[tuple[str, str]]]:
    """For each job, every different end that its webhooks told of."""
    endings = defaultdict(set)
    for event in (call.event for call in receiver.calls):
        endings[event["data"]["id"]].add((event["type"], event["timestamp"]))
    return endings


def _finished_twice(service: Deployment, endings: dict[str, set[tuple[str, str]]]) -> int:
    """The worst of three witnesses: the workers' logs, the webhooks and Redis's own count."""
    logged = Counter(entry["job_id"] for entry in service.log_entries("Job finished"))
    counted = sum(service.metric("jobs_finished_total", status=s) for s in FINAL_STATUSES)
    return max(
        sum(times > 1 for times in logged.values()),
        sum(len(told) > 1 for told in endings.values()),
        round(counted) - service.redis.connection.zcard("tripsmith:finished"),
    )
