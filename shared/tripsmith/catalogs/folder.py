"""The operator's catalogs: one folder each, under a root."""

import csv
from pathlib import Path

import numpy as np

from tripsmith.catalogs.catalog import Catalog, Place

EXAMPLE_ROOT = Path(__file__).parent.parent / "example" / "catalogs"
NUMBERS = ("lat", "lon", "rating", "cost", "visit_minutes", "priority")


class CatalogFolder:
    def __init__(self, root: Path | None) -> None:
        self._roots = [EXAMPLE_ROOT] if root is None else [EXAMPLE_ROOT, root]

    def names(self) -> list[str]:
        return sorted(self._folders())

    def find(self, name: str) -> Catalog | None:
        folder = self._folders().get(name)
        if folder is None:
            return None
        places, hotels = _places(folder / "places.csv"), _places(folder / "hotels.csv")
        if not (folder / "travel_seconds.csv").exists():
            return Catalog(name, places, hotels)
        head, *rows = csv.reader((folder / "travel_seconds.csv").read_text("utf-8").splitlines())
        seconds = np.array([[float(cell or "nan") for cell in row[1:]] for row in rows])
        return Catalog(name, places, hotels, {id_: i for i, id_ in enumerate(head[1:])}, seconds)

    def _folders(self) -> dict[str, Path]:
        return {p.parent.name: p.parent for root in self._roots for p in root.glob("*/places.csv")}


def _places(path: Path) -> dict[str, Place]:
    rows = csv.DictReader(path.read_text("utf-8").splitlines() if path.exists() else [])
    return {
        row["id"]: {
            key: float(cell) if key in NUMBERS else cell for key, cell in row.items() if cell
        }
        for row in rows
    }
