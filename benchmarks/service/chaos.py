"""Jobs and edits are sent while processes are killed, and Redis fails over, at random."""

import itertools
import random
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

import psutil

from benchmarks.figures import Figure
from benchmarks.service.load import EDITOR_KEYS, KEYS, Load
from tests.support.deployment import Deployment
from tests.support.failover import SERVICE, Watched
from tests.support.receiver import Receiver
from tests.support.stack import Client, Process, eventually, small_trip

KILLING_SECONDS = 60
FAILING_OVER_SECONDS = 150
DOWN_AFTER_MS = 2_000
PROBE_KEY = "probe"

Faults = dict[str, Callable[[], None]]


def with_restarts(folder: Path, scale: float) -> Iterator[Figure]:
    with (
        Receiver() as receiver,
        Deployment(folder, api_keys=",".join([*KEYS, *EDITOR_KEYS])) as service,
    ):
        load = Load(receiver, service.url)
        faults: Faults = {"kill -9 of Redis": lambda: _restart(service.redis)}
        yield from _suffer(service, load, faults, KILLING_SECONDS * scale)
        yield from load.figures(service)


def with_failovers(folder: Path, scale: float) -> Iterator[Figure]:
    with (
        Receiver() as receiver,
        Watched(folder, DOWN_AFTER_MS) as pair,
        Deployment(folder, pair, api_keys=",".join([*KEYS, *EDITOR_KEYS, PROBE_KEY])) as service,
    ):
        load, failovers = Load(receiver, service.url), _Failovers(service, pair)
        faults: Faults = {
            "kill -9 of the primary": failovers.after_a_kill,
            "`SENTINEL FAILOVER`": failovers.by_command,
        }
        yield from _suffer(service, load, faults, FAILING_OVER_SECONDS * scale)
        slowest = max(failovers.recovery_seconds, default=0)
        yield Figure("From a promotion until a submit is stored: slowest", slowest, "s", at_most=10)
        yield from load.figures(service)


class _Failovers:
    def __init__(self, service: Deployment, pair: Watched) -> None:
        self._probe = Client(service.url, PROBE_KEY)
        self._pair = pair
        self.recovery_seconds: list[float] = []

    def after_a_kill(self) -> None:
        self._fail_over(self._pair.primary.kill)

    def by_command(self) -> None:
        """The old primary lives on, and takes writes that its replica no longer gets."""
        self._fail_over(lambda: self._pair.sentinel.sentinel_failover(SERVICE))

    def _fail_over(self, begin: Callable[[], object]) -> None:
        pair = self._pair
        eventually(lambda: self._probe.get("/healthz").ok)
        pair.await_watching()
        pair.await_replica()
        begin()
        pair.await_promotion()
        promoted = time.monotonic()
        eventually(self._stores_a_job)
        self.recovery_seconds.append(time.monotonic() - promoted)
        if pair.replica.popen.poll() is not None:
            pair.replica.start()
        pair.follow()

    def _stores_a_job(self) -> bool:
        job_id = self._probe.post("/v1/jobs", json=small_trip()).json().get("id")
        return bool(self._pair.connection.exists(f"tripsmith:job:{job_id}"))


def _suffer(service: Deployment, load: Load, more: Faults, seconds: float) -> Iterator[Figure]:
    rng, counts = random.Random(0), Counter[str]()
    faults: Faults = {
        "kill -9 of a worker's pool processes": lambda: _kill_pool(rng.choice(service.workers)),
        "kill -9 of a whole worker": lambda: _restart(rng.choice(service.workers)),
        "kill -9 of the api": lambda: _restart(service.api),
        **more,
    }
    for _ in range(2):
        service.add_worker()
    rounds = (rng.sample(list(faults), len(faults)) for _ in itertools.count())
    deadline = time.monotonic() + seconds
    with load.running():
        for name in itertools.chain.from_iterable(rounds):
            time.sleep(rng.uniform(0.5, 4))
            faults[name]()
            counts[name] += 1
            if time.monotonic() > deadline:
                break
    for name, times in sorted(counts.items()):
        yield Figure(f"Times of {name}", times)


def _restart(process: Process) -> None:
    process.kill()
    process.start()


def _kill_pool(worker: Process) -> None:
    with suppress(psutil.NoSuchProcess):
        for node in psutil.Process(worker.popen.pid).children():
            for process in node.children():
                process.kill()
