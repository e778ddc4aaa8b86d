"""Twenty clients submit small jobs while the service's processes are killed at random."""

import itertools
import random
import time
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
import requests

from benchmarks.figures import Figure
from tests.support.deployment import Deployment
from tests.support.receiver import Receiver
from tests.support.stack import Client, Process, eventually, small_trip
from tripsmith.service.jobs.job import FINAL_STATUSES

KEYS = [f"client-{index}" for index in range(20)]
JOBS_PER_CLIENT = 50
SUBMIT_PAUSE_SECONDS = 0.6
KILLING_SECONDS = 60
DRAINING_SECONDS = 90


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    count = max(round(JOBS_PER_CLIENT * scale), 1)
    with Receiver() as receiver, Deployment(folder, api_keys=",".join(KEYS)) as service:
        for _ in range(2):
            service.add_worker()
        clients = [Client(service.url, key) for key in KEYS]
        with ThreadPoolExecutor(len(clients)) as pool:
            submitting = [pool.submit(_submit, each, count, receiver.url) for each in clients]
            kills = _kill_at_random(service, max(KILLING_SECONDS * scale, 1))
        accepted = {job_id for each in submitting for job_id in each.result()}
        with suppress(AssertionError):  # What is left undone by then is counted below.
            eventually(lambda: _is_drained(service), DRAINING_SECONDS, pause_seconds=0.5)
        pages = [each.get("/v1/jobs", params={"limit": 1_000}).json() for each in clients]
        jobs = {job["id"]: job for page in pages for job in page["jobs"]}
        endings = _endings(receiver)

        yield Figure(f"Jobs accepted from {len(clients)} clients", len(accepted))
        for victim, times in sorted(kills.items()):
            yield Figure(f"Meanwhile, kill -9 of {victim}", times)
        yield Figure("Jobs that were started again", sum(j["attempts"] > 1 for j in jobs.values()))
        succeeded = {job_id for job_id, job in jobs.items() if job["status"] == "succeeded"}
        yield Figure("Jobs lost, unfinished or failed", len(accepted - succeeded), at_most=0)
        yield Figure("Jobs made twice by a retried submit", len(jobs.keys() - accepted), at_most=0)
        yield Figure("Jobs finished twice", _finished_twice(service, jobs, endings), at_most=0)
        yield Figure("Webhooks never received", len(accepted - endings.keys()), at_most=0)
        yield Figure("Webhooks received again", len(receiver.calls) - len(endings))


def _submit(client: Client, count: int, webhook_url: str) -> list[str]:
    """As a careful client does: the same Idempotency-Key until there is a 202."""
    request = small_trip(0.05, webhook={"url": webhook_url})
    job_ids: list[str] = []
    while len(job_ids) < count:
        with suppress(requests.RequestException):
            reply = client.post("/v1/jobs", {"Idempotency-Key": str(len(job_ids))}, json=request)
            if reply.status_code == 202:
                job_ids.append(reply.json()["id"])
            elif reply.status_code != 503:
                raise RuntimeError(f"A submit was answered {reply.status_code}: {reply.text}")
        time.sleep(random.uniform(0, 2 * SUBMIT_PAUSE_SECONDS))
    return job_ids


def _kill_at_random(service: Deployment, seconds: float) -> Counter[str]:
    dice, kills, deadline = random.Random(0), Counter[str](), time.monotonic() + seconds
    blows: dict[str, Callable[[], None]] = {
        "a worker's pool processes": lambda: _kill_pool(dice.choice(service.workers)),
        "a whole worker": lambda: _restart(dice.choice(service.workers)),
        "Redis": lambda: _restart(service.redis),
        "the api": lambda: _restart(service.api),
    }
    rounds = (dice.sample(list(blows), len(blows)) for _ in itertools.count())
    for victim in itertools.chain.from_iterable(rounds):
        time.sleep(dice.uniform(0.5, 4))
        blows[victim]()
        kills[victim] += 1
        if time.monotonic() > deadline:
            break
    return kills


def _restart(process: Process) -> None:
    process.kill()
    process.start()


def _kill_pool(worker: Process) -> None:
    with suppress(psutil.NoSuchProcess):
        for node in psutil.Process(worker.popen.pid).children():
            for process in node.children():
                process.kill()


def _is_drained(service: Deployment) -> bool:
    gauges = ("queue_depth", "jobs_running", "webhooks_pending")
    return service.get("/readyz").ok and not any(map(service.metric, gauges))


def _endings(receiver: Receiver) -> dict[str, set[tuple[str, str]]]:
    """For each job, every different end that its webhooks told of."""
    endings = defaultdict(set)
    for event in (call.event for call in receiver.calls):
        endings[event["data"]["id"]].add((event["type"], event["timestamp"]))
    return endings


def _finished_twice(service: Deployment, jobs: dict[str, Any], endings: dict[str, Any]) -> int:
    """The worst of three witnesses: the workers' logs, the webhooks and Redis's own count."""
    logged = Counter(entry["job_id"] for entry in service.log_entries("Job finished"))
    counted = sum(service.metric("jobs_finished_total", status=s) for s in FINAL_STATUSES)
    return max(
        sum(times > 1 for times in logged.values()),
        sum(len(told) > 1 for told in endings.values()),
        round(counted) - sum(job["finished_at"] is not None for job in jobs.values()),
    )
