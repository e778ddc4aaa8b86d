"""python -m benchmarks.search"""

import click

from benchmarks.report import publish, update_page, updates_docs
from benchmarks.search import ablation, best_known, contests, scaling
from benchmarks.search.runs import Bench

PARTS = {"best-known": best_known, "peers": contests, "scaling": scaling, "ablation": ablation}


@click.command()
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--seeds", type=click.IntRange(1), default=3, show_default=True)
@click.option("--processes", type=click.IntRange(1), default=2, show_default=True)
@updates_docs
def main(parts: tuple[str, ...], seeds: int, processes: int, update_docs: bool) -> None:
    """Measure the default search, into benchmarks/out/. Each process needs an idle core."""
    for name in parts or PARTS:
        sections = PARTS[name].sections(Bench(seeds, processes))
        publish(name, sections)
        if update_docs:
            update_page("benchmarks.md", sections, contests.PICTURE if name == "peers" else None)


if __name__ == "__main__":
    main()
