"""Release 1.0's parts are replaced one at a time, under load, in either order."""

import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from benchmarks.figures import Figure
from benchmarks.service.load import KEYS, Load
from tests.support.deployment import Deployment
from tests.support.receiver import Receiver
from tests.support.release import released_tripsmith

STEP_SECONDS = 3


def measure(folder: Path, scale: float) -> Iterator[Figure]:
    for first in ("workers", "api"):
        (folder / first).mkdir()
        for figure in _upgrade(folder / first, first, STEP_SECONDS * scale):
            if figure.at_most is not None or "accepted" in figure.name:
                yield replace(figure, name=f"{first.capitalize()} first: {figure.name.lower()}")


def _upgrade(folder: Path, first: str, step_seconds: float) -> Iterator[Figure]:
    keys, command = ",".join(KEYS), released_tripsmith(folder / "release")
    (folder / "new").mkdir()
    with (
        Receiver() as receiver,
        Deployment(folder, command=command, api_keys=keys) as old,
        Deployment(folder / "new", old.redis, api_keys=keys) as new,
    ):
        load = Load(receiver, [old.url])

        def replace_workers() -> None:
            for worker in old.workers:
                time.sleep(step_seconds)
                worker.stop()
                new.add_worker()

        def replace_api() -> None:
            for urls in ([old.url, new.url], [new.url]):
                time.sleep(step_seconds)
                load.urls = urls
            old.api.stop()

        for _ in range(2):
            old.add_worker()
        steps = [replace_workers, replace_api]
        with load.running():
            for step in steps if first == "workers" else reversed(steps):
                step()
        new.workers += old.workers  # For their logs.
        yield from load.figures(new)
