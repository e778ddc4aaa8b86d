"""The time and memory of `region add`, for a small city and for three times that."""

import math
import resource
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

from benchmarks.figures import Figure, figure_table
from benchmarks.regions.extracts import extract, write_tiled
from benchmarks.report import markdown_table

COUNTRY_MEGABYTES = 500
_SAMPLE_SECONDS = 0.05


class Build(NamedTuple):
    file_megabytes: float
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float
    disk_megabytes: float


def sections(scratch: Path) -> dict[str, str]:
    small = _measure("aachen", extract("aachen"), scratch)
    write_tiled(extract("aachen"), scratch / "threefold.osm.pbf", rows=3, columns=1)
    large = _measure("threefold", scratch / "threefold.osm.pbf", scratch)
    rows = [
        ["Aachen", *(f"{value:,.1f}" for value in small)],
        ["Three times Aachen", *(f"{value:,.1f}" for value in large)],
        ["Growth", *(f"{b / a:.1f}x" for a, b in zip(small, large, strict=True))],
    ]
    headings = ["Map", "File, MB", "Time, s", "CPU, s", "Memory, MB", "Region on disk, MB"]
    targets = [
        Figure("Aachen's time", small.wall_seconds, "s", at_most=30),
        Figure("Aachen's memory", small.peak_megabytes, "MB", at_most=1_000),
    ]
    return {"region builds": f"{markdown_table(headings, rows)}\n\n{figure_table(targets)}"}


def cut_sections(scratch: Path, megabytes: int) -> dict[str, str]:
    """One Aachen out of a country of them."""
    tiles = megabytes * 1e6 / extract("aachen").stat().st_size
    rows, source = math.ceil(math.sqrt(tiles)), scratch / "country.osm.pbf"
    write_tiled(extract("aachen"), source, rows, math.ceil(tiles / rows))
    cut = _measure("cut", source, scratch, "--around", "50.775,6.084", "--km", "3")
    is_full_size = megabytes >= COUNTRY_MEGABYTES
    figures = [
        Figure("The file", cut.file_megabytes, "MB"),
        Figure("Time", cut.wall_seconds, "s", at_most=180 if is_full_size else None),
        Figure("CPU", cut.cpu_seconds, "s"),
        Figure("Memory", cut.peak_megabytes, "MB", at_most=2_000 if is_full_size else None),
    ]
    return {"region cuts": figure_table(figures)}


def _measure(name: str, source: Path, catalogs: Path, *options: str) -> Build:
    program = Path(sys.executable).with_name("tripsmith")
    command = list(map(str, [program, "region", "add", name, source, "--catalogs", catalogs]))
    command += options
    cpu_before, started, peak = _childrens_cpu_seconds(), time.monotonic(), 0
    with psutil.Popen(command, stdout=subprocess.DEVNULL) as process:
        while process.poll() is None:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            time.sleep(_SAMPLE_SECONDS)
    if process.returncode:
        raise SystemExit(f"{name} could not be built.")
    seconds, cpu_seconds = time.monotonic() - started, _childrens_cpu_seconds() - cpu_before
    on_disk = sum(path.stat().st_size for path in (catalogs / name).rglob("*") if path.is_file())
    return Build(source.stat().st_size / 1e6, seconds, cpu_seconds, peak / 1e6, on_disk / 1e6)


def _childrens_cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
