"""python -m benchmarks.interfaces [CHECKOUT]"""

import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median

import click

from benchmarks.figures import Figure, figure_table, verdict
from benchmarks.interfaces import sides
from benchmarks.interfaces.sides import Case, Side
from benchmarks.report import markdown_table, out_file, publish, update_pages, updates_docs

INTERFACES = {
    "python": sides.python,
    "command": sides.command,
    "http": sides.http,
    "page": sides.page,
    "first": sides.first_use,
}
WARM_RUNS, MOST_RUNS, ENOUGH_SECONDS = 6, 12, 1.5
TARGETS = {
    ("command", "plan the example"): ("time", 0.6),
    ("http", "a small job"): ("CPU", 0.5),
    ("http", "plan in a region"): ("CPU", 0.5),
    ("http", "edit in a region"): ("CPU", 0.5),
    ("first", "`plan`"): ("time", 0.5),
    ("first", "`serve`"): ("time", 0.5),
}
"""As shares of the other checkout's, on the small input."""
IDLE_MEGABYTES, EDIT_MILLISECONDS = 300, 150

Measure = dict[str, float]


def measure(case: Case) -> Measure | None:
    """In milliseconds. CPU time is a mean, since the system counts it in hundredths of a second."""
    if case.run is None:
        return None
    first = _runs(case.run, case.cpu_seconds, most=WARM_RUNS if case.scale == 1 else 1)
    if case.is_cold or (case.scale > 1 and first["time"] > 1000 * ENOUGH_SECONDS):
        return first
    return _runs(case.run, case.cpu_seconds, MOST_RUNS)


def _runs(run: Callable[[], object], cpu_seconds: Callable[[], float], most: int) -> Measure:
    times: list[float] = []
    before = cpu_seconds()
    while len(times) < most and sum(times) < ENOUGH_SECONDS:
        started = time.perf_counter()
        run()
        times.append(time.perf_counter() - started)
    return {"time": 1000 * median(times), "CPU": 1000 * (cpu_seconds() - before) / len(times)}


def rows(interface: str, checkouts: Sequence[Side]) -> Iterator[list[str]]:
    for cases in zip(*map(INTERFACES[interface], checkouts), strict=True):
        here, there, *_ = *map(measure, cases), None
        assert here
        feature, scale = cases[0][:2]
        cells = [f"{each[kind]:,.0f}" if each else "" for kind in here for each in (here, there)]
        outcome = ""
        if scale == 1 and there and (target := TARGETS.get((interface, feature))):
            kind, most = target
            share = here[kind] / there[kind]
            outcome = f"{kind} {share:.2f} of that, at most {most}: {verdict(share <= most)}"
        elif (feature, scale) == ("edit a trip", 1):
            outcome = f"at most {EDIT_MILLISECONDS}: {verdict(here['time'] <= EDIT_MILLISECONDS)}"
        click.echo(
            row := [feature, "small" if scale == 1 else "tenfold", *cells, outcome], err=True
        )
        yield row


@click.command()
@click.argument("checkout", type=click.Path(exists=True, path_type=Path), required=False)
@click.option("--only", type=click.Choice([*INTERFACES, "idle"]), multiple=True)
@updates_docs
def main(checkout: Path | None, only: tuple[str, ...], update_docs: bool) -> None:
    """Time each feature here and, taking turns, in CHECKOUT, which has its own .venv."""
    checkouts = [Side(Path(sys.executable), out_file("interfaces") / "here")]
    if checkout:
        python = checkout.absolute() / ".venv" / "bin" / "python"
        checkouts.append(Side(python, out_file("interfaces") / f"in-{checkout.resolve().name}"))
    for side in checkouts:
        side.prepare()
    headings, sections = ["Feature", "Input", "Time", "There", "CPU", "There", "Target"], {}
    for name in only or [*INTERFACES, "idle"]:
        if name == "idle":
            here, *others = (side.idle_megabytes() for side in checkouts)
            figures = [Figure("There", each, "MB") for each in others]
            table = figure_table([Figure("Here", here, "MB", IDLE_MEGABYTES), *figures])
        else:  # Only this checkout's page has the controls that are pressed.
            found = rows(name, checkouts[:1] if name == "page" else checkouts)
            table = markdown_table(headings, sorted(found, key=lambda row: row[0]), 2)
        sections[f"interfaces: {name}"] = table
    publish("interfaces", sections)
    if update_docs:
        update_pages(sections)


if __name__ == "__main__":
    main()
