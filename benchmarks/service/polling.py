"""python -m benchmarks.service.polling CHECKOUT: what a poll costs here and in another checkout."""

import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path
from statistics import median
from typing import NamedTuple

import click

from benchmarks.figures import verdict
from benchmarks.report import markdown_table, publish, update_page, updates_docs
from benchmarks.service.connection import Connection
from tests.support.stack import Stack, small_trip

POLLS_A_ROUND = 250
MOST_RATIO = 1.05


class Round(NamedTuple):
    median_ms: float
    cpu_ms: float
    """Of the api and Redis, for each poll."""


class _StackOf(Stack):
    def __init__(self, python: Path, folder: Path) -> None:
        self._python = python
        super().__init__(folder, workers=1)

    def start(self) -> None:
        self._command[0] = str(self._python)
        super().start()

    def cpu_seconds(self) -> float:
        api, redis = self.part("api"), self.part("valkey") or self.part("redis")
        return sum(sum(each.cpu_times()[:2]) for each in (redis, *api.children()))

    def poll(self, job_id: str) -> Round:
        with Connection(self) as connection:
            before = self.cpu_seconds()
            times = [connection.timed("GET", f"/v1/jobs/{job_id}")[1] for _ in range(POLLS_A_ROUND)]
            return Round(1000 * median(times), 1000 * (self.cpu_seconds() - before) / len(times))


@click.command(context_settings={"show_default": True})
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--rounds", type=click.IntRange(1), default=9)
@updates_docs
def main(checkout: Path, rounds: int, update_docs: bool) -> None:
    """Poll the same finished jobs here and in CHECKOUT, which has its own .venv, taking turns."""
    pythons = (Path(sys.executable), checkout.absolute() / ".venv" / "bin" / "python")
    with ExitStack() as cleanup:
        folders = [Path(cleanup.enter_context(tempfile.TemporaryDirectory())) for _ in pythons]
        stacks = [cleanup.enter_context(each) for each in map(_StackOf, pythons, folders)]
        rows = list(_rows(stacks, rounds))
    headings = ["Job", "Here", "There", "Ratio", "CPU here", "There", "Target", ""]
    sections = {"polling": markdown_table(headings, rows)}
    publish("polling", sections)
    if update_docs:
        update_page("benchmarks.md", sections)


def _rows(stacks: list[_StackOf], rounds: int) -> Iterator[list[str]]:
    for places, days in ((6, 2), (40, 5), (200, 20)):
        request = small_trip(0.2, places, days=days) if places > 6 else small_trip(days=days)
        jobs = [(stack, stack.solve(request)["id"]) for stack in stacks]
        pairs = [[stack.poll(job_id) for stack, job_id in jobs] for _ in range(rounds)]
        ratio = median(here.median_ms / there.median_ms for here, there in pairs)
        sides = list(zip(*pairs, strict=True))
        yield [
            f"{places} places",
            *(f"{median(each.median_ms for each in side):.2f} ms" for side in sides),
            f"{ratio:.2f}",
            *(f"{sum(each.cpu_ms for each in side) / rounds:.2f} ms" for side in sides),
            f"at most {MOST_RATIO}",
            verdict(ratio <= MOST_RATIO),
        ]


if __name__ == "__main__":
    main()
