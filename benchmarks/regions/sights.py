"""Whether the sights that everybody knows are among a region's 25 most popular."""

from pathlib import Path

from benchmarks.figures import verdict
from benchmarks.reference import csv_rows
from benchmarks.regions.extracts import NAMES, region_catalog
from benchmarks.report import markdown_table
from tripsmith.regions.search import CatalogIndex, index_of

_TOP = 25
_TARGET = 8


def sections(scratch: Path) -> dict[str, str]:
    labels = csv_rows(Path(__file__).with_name("best_known.csv"))
    rows = []
    for name in NAMES:
        index = index_of(region_catalog(name, scratch))
        ranks = {
            label["sight"]: _rank(index, label["names"].split("|"))
            for label in labels
            if label["region"] == name
        }
        rest = {sight: rank for sight, rank in ranks.items() if rank is None or rank > _TOP}
        count = len(ranks) - len(rest)
        others = ", ".join(f"{sight} ({rank or 'not found'})" for sight, rank in rest.items())
        rows.append([name.title(), f"{count} of {len(ranks)}", verdict(count >= _TARGET), others])
    headings = ["Region", f"In the top {_TOP}", f"Target: {_TARGET}", "The others, and their ranks"]
    return {"region sights": markdown_table(headings, rows, len(headings))}


def _rank(index: CatalogIndex, names: list[str]) -> int | None:
    """The best of the sights that have one of these names."""
    sights = [row["id"] for row in index.search(kind="places", limit=len(index.rows))]
    eateries = {row["id"] for row in index.rows if row.get("tags", [""])[0] == "food"}
    sights = [id_ for id_ in sights if id_ not in eateries]
    found = {
        row["id"]
        for name in names
        for row in index.search(name, kind="places", limit=len(index.rows))
        if name.casefold() in f"{row['name']} {row.get('matched_name')}".casefold()
    }
    return next((rank for rank, id_ in enumerate(sights, 1) if id_ in found), None)
