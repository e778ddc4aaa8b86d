"""The progress bar of `tripsmith plan`, and what Ctrl-C does while it shows."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager, nullcontext
from typing import Any

from tripsmith.model.itinerary import Result
from tripsmith_cli.terminal import console, say

Show = Callable[[Mapping[str, Any], Result | None], None]
"""Takes a job's `progress` and its best plan, if it has one."""


@contextmanager
def watched_search() -> Iterator[tuple[Show, Callable[[], bool]]]:
    """Gives what updates the bar, and what tells whether the user has asked to stop."""
    bar: AbstractContextManager[Show] = (
        _bar() if sys.stderr.isatty() else nullcontext(lambda *_: None)
    )
    with _interruption() as interrupted, bar as show:
        yield show, interrupted.is_set
    if interrupted.is_set():
        say(["Stopped early; this is the best plan so far."])


@contextmanager
def _bar() -> Iterator[Show]:
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TimeElapsedColumn

    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), "{task.description}"
    with Progress("Planning", *columns, console=console(sys.stderr), transient=True) as bar:
        task = bar.add_task("", total=1)

        def show(progress: Mapping[str, Any], best: Result | None) -> None:
            is_queued = progress.get("status") == "queued"
            text = "waiting for a worker" if is_queued else _described(best)
            bar.update(task, completed=progress["fraction"], description=text)

        yield show


def _described(best: Result | None) -> str:
    if best is None:
        return ""
    text = f"{best.summary.visited} of {best.summary.requested} places"
    return text if best.pace else f"{text}, fitness {best.fitness:.4f}"


@contextmanager
def _interruption() -> Iterator[threading.Event]:
    """The first Ctrl-C asks the search to stop. A second one ends the command."""
    interrupted = threading.Event()

    def ask_to_stop(*_: object) -> None:
        interrupted.set()
        signal.signal(signal.SIGINT, signal.default_int_handler)

    previous = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield interrupted
    finally:
        signal.signal(signal.SIGINT, previous)
