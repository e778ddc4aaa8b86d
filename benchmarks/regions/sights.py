"""Whether a plan that is left to a map has what a guidebook would send a traveller to.

The labels in essential.csv and guidebook.csv are model-labelled, and older than any plan.
"""

import re
from pathlib import Path

import tripsmith
from benchmarks.figures import verdict
from benchmarks.reference import csv_rows
from benchmarks.regions.extracts import region_catalog
from benchmarks.report import markdown_table
from tripsmith.regions.search import index_of

_COUNTRIES = ("liechtenstein", "andorra")
_A_TUESDAY = "2027-06-08"
_LEAST_ESSENTIAL, _MOST_UNNAMED = 0.9, 0.1
_HOTELS = {
    "munchen": (48.1374, 11.5755),
    "monaco": (43.7312, 7.4200),
    "liechtenstein": (47.1395, 9.5245),
    "helsinki": (60.1704, 24.9522),
    "aachen": (50.7747, 6.0840),
    "andorra": (42.5067, 1.5206),
}


def sections(scratch: Path) -> dict[str, str]:
    rows = [measure(name, scratch) for name in _HOTELS]
    headings = ["Map", "Essential sights", "9 in 10", "Stops not in the guidebook", "1 in 10"]
    headings += ["Missing", "Not in the guidebook"]
    return {"region sights": markdown_table(headings, rows, len(headings))}


def measure(name: str, catalogs: Path) -> list[str]:
    """From a hotel at the first essential sight, with every default."""
    catalog = region_catalog(name, catalogs)
    essential, guidebook = (
        [row for row in csv_rows(Path(__file__).with_name(file)) if row["region"] == name]
        for file in ("essential.csv", "guidebook.csv")
    )
    inside = [row for row in essential if row["is_on_the_map"] == "yes"]
    request = {
        "catalog": name,
        "hotel": dict(zip(("lat", "lon"), _HOTELS[name], strict=True)),
        "days": 4 if name in _COUNTRIES else 2,
        "start_date": _A_TUESDAY,
    }
    days = tripsmith.plan(request, catalogs=catalogs)["days"]
    entries = index_of(catalog).entries
    stops = [
        [stop["name"], *entries[stop["id"]].other_names]
        for day in days
        for stop in day["stops"]
        if stop["kind"] == "place" and stop["id"]
    ]

    def is_named(names: list[str], label: dict[str, str]) -> bool:
        return any(re.search(label["names"], each, re.IGNORECASE) for each in names)

    missing = [row["sight"] for row in inside if not any(is_named(each, row) for each in stops)]
    labels = [*essential, *guidebook]
    unnamed = [each[0] for each in stops if not any(is_named(each, row) for row in labels)]
    found = len(inside) - len(missing)
    return [
        name.title(),
        f"{found} of {len(inside)}",
        verdict(found >= int(_LEAST_ESSENTIAL * len(inside))),
        f"{len(unnamed)} of {len(stops)}",
        verdict(len(unnamed) <= _MOST_UNNAMED * len(stops)),
        ", ".join(missing),
        ", ".join(unnamed),
    ]
