"""python -m benchmarks.reading: the time that large files and opening hours take to read."""

import json
import random
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click

from benchmarks.report import markdown_table, publish, update_pages, updates_docs
from tests.support.files import collection, feature, kml, placemark, workbook

_MEASURER = """
import json, pickle, sys, time
from tripsmith.files.source import Source
from tripsmith.catalogs.loading import read_catalog
from tripsmith.planning.build import build_problem
from tripsmith.planning.resolve import resolve

def work(path):
    data = open(path, "rb").read()
    start = time.process_time()
    if sys.argv[1] == "file":
        read_catalog("places", Source("places", data))
    elif sys.argv[1] == "worker":
        trip = pickle.load(open(path + ".trip", "rb"))
        build_problem(trip)
    else:
        trip = resolve(json.loads(data), None).trip
        seconds = time.process_time() - start
        pickle.dump(trip, open(path + ".trip", "wb"))
        return seconds
    return time.process_time() - start

work(sys.argv[2])
print(work(sys.argv[3]))
"""
"""It warms up on a small input."""
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")


def _time(rng: random.Random, first_hour: int, last_hour: int) -> str:
    return f"{rng.randrange(first_hour, last_hour):02}:{rng.randrange(60):02}"


def _sittings(rng: random.Random) -> str:
    return f"{_time(rng, 7, 10)}-{_time(rng, 11, 13)},{_time(rng, 13, 15)}-{_time(rng, 17, 21)}"


def _each_month(rng: random.Random) -> str:
    days = ("Mo-We", "Th-Fr", "Sa", "Su")
    return "; ".join(f"{month} {each} {_sittings(rng)}" for month in _MONTHS for each in days)


HOURS: dict[str, Callable[[random.Random], str]] = {
    "48 rules": _each_month,
    "48 rules, and dates of its own": lambda rng: (
        f"{_each_month(rng)}; May {rng.randint(1, 28):02},Jun {rng.randint(1, 28):02} off"
    ),
    "Two seasons and holidays": lambda rng: (
        f"Apr-Sep {_sittings(rng)}; Oct-Mar Tu-Su {_sittings(rng)}; PH off"
    ),
    "The sun": lambda rng: f"sunrise-{_time(rng, 11, 13)},{_time(rng, 13, 15)}-sunset; PH off",
}


def _request(hours: Callable[[random.Random], str], count: int) -> bytes:
    rng = random.Random(count)
    places = [{"id": str(n), **_spot(rng), "opening_hours": hours(rng)} for n in range(count)]
    trip = {"hotel": _spot(rng), "days": 60, "start_date": "2027-04-20", "places": places}
    return json.dumps(trip).encode()


def _spot(rng: random.Random) -> dict[str, float]:
    return {"lat": round(rng.uniform(48.8, 48.9), 6), "lon": round(rng.uniform(2.3, 2.4), 6)}


def _files(count: int) -> dict[str, bytes]:
    rng = random.Random(count)
    rows: list[dict[str, Any]] = [
        {
            **{"id": str(n), "name": f"Place {n}", **_spot(rng), "category": rng.choice(_MONTHS)},
            "rating": rng.randint(30, 50) / 10,
            "price": f"€{rng.randrange(30)}",
            "duration": f"{rng.randrange(15, 240, 15)} min",
            "opening_hours": f"Tu-Su {_time(rng, 8, 11)}-{rng.randint(16, 20)}:00",
        }
        for n in range(count)
    ]
    wide = [
        row
        | {"reviews": rng.randrange(9000), "url": f"https://example.org/{n}", "note": f"No. {n}"}
        for n, row in enumerate(rows)
    ]
    points = [feature(row, coordinates=(row["lon"], row["lat"])) for row in rows]
    pins = "".join(placemark(row["name"], f"{row['lon']},{row['lat']}") for row in rows)
    return {
        "CSV": _csv(rows),
        "CSV with reviews, links and notes": _csv(wide),
        "xlsx": workbook(places=[list(rows[0]), *(list(row.values()) for row in rows)]),
        "JSON": json.dumps(rows).encode(),
        "GeoJSON": json.dumps(collection(*points)).encode(),
        "KML": kml(pins).encode(),
    }


def _csv(rows: list[dict[str, Any]]) -> bytes:
    lines = [",".join(rows[0]), *(",".join(map(str, row.values())) for row in rows)]
    return "\n".join(lines).encode()


def _cpu_seconds(steps: list[str], small: bytes, large: bytes) -> list[float]:
    """Each step runs in a process of its own, as the api and a worker do."""
    with TemporaryDirectory() as folder:
        for name, data in (("small", small), ("large", large)):
            Path(folder, name).write_bytes(data)
        commands = ([sys.executable, "-c", _MEASURER, step, "small", "large"] for step in steps)
        return [float(subprocess.check_output(command, cwd=folder)) for command in commands]


@click.command(context_settings={"show_default": True})
@click.option("--runs", type=click.IntRange(1), default=3)
@updates_docs
def main(runs: int, update_docs: bool) -> None:
    """Give the least CPU time of the runs."""

    def least(steps: list[str], small: bytes, large: bytes) -> list[str]:
        turns = [_cpu_seconds(steps, small, large) for _ in range(runs)]
        return [f"{min(each):.2f} s" for each in zip(*turns, strict=True)]

    small = _files(30)
    files = [[name, *least(["file"], small[name], each)] for name, each in _files(10_000).items()]
    hours = [
        [name, *least(["api", "worker"], _request(each, 3), _request(each, 1_000))]
        for name, each in HOURS.items()
    ]
    sections = {
        "reading files": markdown_table(["File", "Time"], files),
        "reading hours": markdown_table(["Hours", "The api", "A worker"], hours),
    }
    publish("reading", sections)
    if update_docs:
        update_pages(sections)


if __name__ == "__main__":
    main()
