"""Careful clients that keep submitting small jobs or editing a trip, and what became of that."""

import random
import threading
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any

import requests

from benchmarks.figures import Figure
from tests.support.deployment import Deployment
from tests.support.receiver import Receiver
from tests.support.stack import Client, eventually, small_trip
from tripsmith.service.jobs.job import FINAL_STATUSES

KEYS = [f"client-{index}" for index in range(20)]
EDITOR_KEYS = [f"editor-{index}" for index in range(4)]
MOST_EDITS = 190
"""A trip tells of any failure among its last 200."""
SUBMIT_PAUSE_SECONDS = 0.6
DRAINING_SECONDS = 90


class Load:
    def __init__(self, receiver: Receiver, url: str) -> None:
        self._url = url
        self._accepted: set[str] = set()
        self._edits: dict[str, list[str]] = {key: [] for key in EDITOR_KEYS}
        """Each editor's that were accepted. The one at index n adds the place `new n`."""
        self._receiver = receiver
        self._stop = threading.Event()

    @contextmanager
    def running(self) -> Iterator[None]:
        with ThreadPoolExecutor(len(KEYS) + len(EDITOR_KEYS)) as pool:
            clients = [pool.submit(self._submit, key) for key in KEYS]
            clients += [pool.submit(self._edit, key) for key in EDITOR_KEYS]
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
        yield Figure(
            f"Edits accepted for {len(EDITOR_KEYS)} trips", sum(map(len, self._edits.values()))
        )
        failed, wrong = map(sum, zip(*map(self._audit, EDITOR_KEYS), strict=True))
        yield Figure("Edits shown as failed", failed)
        yield Figure(
            "Trips made twice, or with an edit lost, doubled or out of turn", wrong, at_most=0
        )

    def _audit(self, key: str) -> tuple[int, bool]:
        """How many of an editor's edits failed, and whether its trip is not what the rest make."""
        client = Client(self._url, key)
        first, *others = client.get("/v1/trips").json()["trips"]
        trip = client.get(f"/v1/trips/{first['id']}").json()
        failed = {each["id"] for each in trip["edits"] if each["status"] == "failed"}
        owed = [f"new {n}" for n, id_ in enumerate(self._edits[key]) if id_ not in failed]
        added = [each["id"] for each in trip["request"]["places"] if each["id"].startswith("new")]
        is_whole = added == owed and trip["version"] == 1 + len(owed) and not trip["pending"]
        return len(failed), not (is_whole and failed <= set(self._edits[key]) and not others)

    def _submit(self, key: str) -> None:
        request, count = small_trip(0.05, webhook={"url": self._receiver.url}), 0
        while not self._stop.is_set():
            self._accepted.add(self._insist(key, "/v1/jobs", request, count)["id"])
            count += 1

    def _edit(self, key: str) -> None:
        """No edit waits for the one before it."""
        trip, edits = self._insist(key, "/v1/trips", small_trip(), -1), self._edits[key]
        while not self._stop.is_set() and len(edits) < MOST_EDITS:
            place = {"id": f"new {len(edits)}", "lat": 48.86, "lon": 2.34, "opening_hours": "off"}
            reply = self._insist(key, f"/v1/trips/{trip['id']}/edits", {"add": [place]}, len(edits))
            edits.append(reply["edit"]["id"])

    def _insist(self, key: str, path: str, body: object, number: int) -> Any:
        """The same Idempotency-Key until it is accepted."""
        while True:
            time.sleep(random.uniform(0, 2 * SUBMIT_PAUSE_SECONDS))
            with suppress(requests.RequestException):
                client = Client(self._url, key)
                reply = client.post(path, {"Idempotency-Key": str(number)}, json=body)
                if reply.ok:
                    return reply.json()
                if reply.status_code != 503:
                    raise RuntimeError(f"{path} answered {reply.status_code}: {reply.text}")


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
        round(counted) - round(service.metric("jobs_submitted_total")),
    )
