"""python -m benchmarks.versus CHECKOUT: this checkout's planning time beside another's."""

import json
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from statistics import fmean, median
from typing import IO, NamedTuple

import click

from benchmarks.figures import Figure, figure_table, verdict
from benchmarks.orienteering import team_cases
from benchmarks.pace.trips import seeded_trip
from benchmarks.reference import Request, paper_cases
from benchmarks.report import markdown_table, publish, update_pages, updates_docs
from benchmarks.search.runs import Bench
from benchmarks.search.trips import city

_PLANNER = """
import json, resource, sys, time, tripsmith
for line in sys.stdin:
    request, started = json.loads(line), time.process_time()
    fitness = tripsmith.plan(request)["fitness"]
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(json.dumps([time.process_time() - started, fitness, peak]), flush=True)
"""
"""It uses only what every release has. Linux counts the peak in kB."""
_LARGEST = "1,000 places, `pace`"


class Measure(NamedTuple):
    cpu_seconds: float
    fitness: float
    peak_megabytes: float


class Planner(NamedTuple):
    requests: IO[str]
    answers: IO[str]

    def measure(self, request: Request) -> Measure:
        print(json.dumps(request), file=self.requests, flush=True)
        return Measure(*json.loads(self.answers.readline()))


@contextmanager
def planner(python: Path, checkout: Path) -> Iterator[Planner]:
    pipe = subprocess.PIPE
    command = [str(python), "-c", _PLANNER]
    with subprocess.Popen(command, cwd=checkout, stdin=pipe, stdout=pipe, text=True) as process:
        assert process.stdin and process.stdout
        ready = Planner(process.stdin, process.stdout)
        ready.measure(city(25, 2))
        yield ready


def trips() -> dict[str, Request]:
    """The other checkout plans those with `pace` under `balanced`."""
    thirty, all_87 = (paper_cases()[name]["request"] for name in ("table1-set2", "figure1-n87"))
    cities = [seeded_trip(seed) for seed in (0, 1, 2, 3)]
    return {
        "30 places, `balanced`": thirty,
        "30 places, `most`": thirty | {"coverage": "most"},
        "30 places, `selective`": thirty | {"coverage": "selective"},
        "87 places, `balanced`": all_87,
        "87 places, `most`": all_87 | {"coverage": "most"},
        "Solomon's r105, 3 days": team_cases("toptw")["r105-3"][0],
        "100 places with lunch, `balanced`": city(100, 5),
        "30 places, `pace`": _paced(thirty),
        "87 places, `pace`": _paced(all_87),
        "100 places with lunch, `pace`": _paced(city(100, 5)),
        **{f"{trip.city.title()}, `pace`": trip.request for trip in cities},
        _LARGEST: _paced(city(1000, 30)),
    }


def _paced(request: Request) -> Request:
    kept = {key: value for key, value in request.items() if key not in ("weights", "coverage")}
    return {"breaks": [], "travel": {"mode": "car"}} | kept | {"pace": "moderate"}


def _without_pace(request: Request) -> Request:
    places = [
        {key: value for key, value in place.items() if key not in ("tags", "popularity")}
        for place in request["places"]
    ]
    kept = {key: value for key, value in request.items() if key != "pace"}
    return {"coverage": "balanced"} | kept | {"places": places}


@click.command(context_settings={"show_default": True})
@click.argument("checkout", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--seeds", type=click.IntRange(1), default=5)
@click.option("--matching", default="", help="A pattern for the trips' names.")
@updates_docs
def main(checkout: Path, seeds: int, matching: str, update_docs: bool) -> None:
    """Plan the same trips here and in CHECKOUT, which has its own .venv, taking turns."""
    requests, rows, figures = trips(), [], []
    with (
        planner(Path(sys.executable), Path.cwd()) as here,
        planner(checkout.absolute() / ".venv" / "bin" / "python", checkout) as there,
    ):
        for name in Bench(seeds, 1, matching=matching).chosen(requests):
            count = 1 if name == _LARGEST else seeds
            seeded = [requests[name] | {"solver": {"seed": seed}} for seed in range(count)]
            pairs = [(here.measure(each), there.measure(_without_pace(each))) for each in seeded]
            rows.append(_row(name, "pace" in requests[name], pairs))
            if name == _LARGEST:
                peak = pairs[0][0].peak_megabytes
                figures.append(Figure(f"Peak memory: {name}", peak, "MB", at_most=300))
    headings = ["Trip", "Here", "There", "Ratio", "Fitness here", "There", "Target", ""]
    tables = [markdown_table(headings, rows), *[figure_table(figures)] * len(figures)]
    sections = {"versus": "\n\n".join(tables)}
    publish("versus", sections)
    if update_docs:
        update_pages(sections)


def _row(name: str, has_pace: bool, pairs: list[tuple[Measure, Measure]]) -> list[str]:
    sides = list(zip(*pairs, strict=True))
    ratio = median(here.cpu_seconds / there.cpu_seconds for here, there in pairs)
    target = 1 if has_pace else 1.05
    return [
        name,
        *(f"{median(each.cpu_seconds for each in side):.2f} s" for side in sides),
        f"{ratio:.2f}",
        *("" if has_pace else f"{fmean(each.fitness for each in side):.4f}" for side in sides),
        f"at most {target}",
        verdict(ratio <= target),
    ]


if __name__ == "__main__":
    main()
