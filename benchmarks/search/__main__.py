"""python -m benchmarks.search"""

from pkgutil import resolve_name

import click

from benchmarks.report import publish, update_pages, updates_docs
from benchmarks.search.runs import Bench

PARTS = {
    "best-known": "best_known:sections",
    "peers": "contests:sections",
    "hotels": "published:hotels",
    "cordeau": "published:cordeau",
    "by-time": "by_time:sections",
    "rules": "rule_cost:sections",
    "scaling": "scaling:sections",
    "ablation": "ablation:sections",
}
"""Imported only when they run, since some need the `benchmark` extra."""


@click.command(context_settings={"show_default": True})
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--seeds", type=click.IntRange(1), default=3)
@click.option("--processes", type=click.IntRange(1), default=2)
@click.option("--seconds", default=1.0, help="hotels, cordeau: each run's time limit.")
@click.option("--matching", default="", help="hotels, cordeau, rules: a pattern for names.")
@click.option("--every", type=click.IntRange(1), default=1, help="Of those, only every nth.")
@click.option("--peers/--no-peers", default=True, help="cordeau: run PyVRP too.")
@updates_docs
def main(
    parts: tuple[str, ...],
    seeds: int,
    processes: int,
    seconds: float,
    matching: str,
    every: int,
    peers: bool,
    update_docs: bool,
) -> None:
    """Measure the default search, into benchmarks/out/. Each process needs an idle core."""
    bench = Bench(seeds, processes, seconds, every, matching, peers)
    for name in parts or PARTS:
        sections = resolve_name(f"benchmarks.search.{PARTS[name]}")(bench)
        publish(name, sections)
        if update_docs:
            update_pages(sections)


if __name__ == "__main__":
    main()
