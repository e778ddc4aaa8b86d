"""python -m benchmarks.regions"""

import tempfile
from functools import partial
from pathlib import Path

import click

from benchmarks.regions import build, sights, speed
from benchmarks.report import publish, update_pages, updates_docs
from tripsmith.regions.servers import stop_servers

PARTS = {"build": build.sections, "speed": speed.sections, "sights": sights.sections}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice([*PARTS, "cut"]))
@click.option("--megabytes", default=build.COUNTRY_MEGABYTES, help="Of the file that is cut.")
@updates_docs
def main(parts: tuple[str, ...], megabytes: int, update_docs: bool) -> None:
    """Measure regions on the reference extracts, into benchmarks/out/. By default every part."""
    sections: dict[str, str] = {}
    with tempfile.TemporaryDirectory() as scratch:
        every = PARTS | {"cut": partial(build.cut_sections, megabytes=megabytes)}
        for part in parts or every:
            sections |= every[part](Path(scratch))
        stop_servers()
    publish("regions", sections)
    if update_docs:
        update_pages(sections)


if __name__ == "__main__":
    main()
