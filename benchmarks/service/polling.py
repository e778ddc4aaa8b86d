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
from benchmarks.report import markdown_table, publish, update_pages, updates_docs
from benchmarks.service.connection import Connection
from tests.support.stack import Stack, small_trip

POLLS_A_ROUND = 250
MOST_RATIO = 1.05


class Round(NamedTuple):
    median_ms: float
    cpu_ms: float
    """Of the api and Redis, for each poll."""


@click.command(context_settings={"show_default": True})
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--rounds", type=click.IntRange(1), default=9)
@updates_docs
def main(checkout: Path, rounds: int, update_docs: bool) -> None:
    """Poll the same finished jobs here and in CHECKOUT, which has its own .venv, taking turns."""
    pythons = (Path(sys.executable), checkout.absolute() / ".venv" / "bin" / "python")
    with ExitStack() as cleanup:
        stacks = []
        for python in pythons:
            folder = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="tripsmith-")))
            stacks.append(cleanup.enter_context(Stack(folder, workers=1, python=python)))
        rows = list(_rows(stacks, rounds))
    headings = ["Job", "Here", "There", "Ratio", "CPU here", "There", "Target", ""]
    sections = {"polling": markdown_table(headings, rows)}
    publish("polling", sections)
    if update_docs:
        update_pages(sections)


def _rows(stacks: list[Stack], rounds: int) -> Iterator[list[str]]:
    for places, days in ((6, 2), (40, 5), (200, 20)):
        request = small_trip(0.2, places, days=days) if places > 6 else small_trip(days=days)
        jobs = [(stack, stack.solve(request)["id"]) for stack in stacks]
        pairs = [[_poll(stack, job_id) for stack, job_id in jobs] for _ in range(rounds)]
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


def _poll(stack: Stack, job_id: str) -> Round:
    with Connection(stack) as connection:
        before = _cpu_seconds(stack)
        times = [connection.timed("GET", f"/v1/jobs/{job_id}")[1] for _ in range(POLLS_A_ROUND)]
        return Round(1000 * median(times), 1000 * (_cpu_seconds(stack) - before) / len(times))


def _cpu_seconds(stack: Stack) -> float:
    api, redis = stack.part("api"), stack.part("valkey") or stack.part("redis")
    return float(sum(sum(each.cpu_times()[:2]) for each in (redis, *api.children())))


if __name__ == "__main__":
    main()
