"""How often each Wikidata item is looked up, from a file such as QRank's."""

import csv
import gzip
import math
import re
import zlib
from collections.abc import Collection
from pathlib import Path

from tripsmith.regions.region import RegionError
from tripsmith.text import quoted

_ROW = re.compile(r'"?(?:https?://www\.wikidata\.org/\w+/)?(Q\d+)"?\s*[,;\t]\s*(.*)')
_LONGEST_LINE = 10_000


def read_counts(path: Path, items: Collection[str]) -> dict[str, float]:
    """Those of `items`. A row is an id and then a count. Raises RegionError or OSError."""
    with path.open("rb") as file:
        opener = gzip.open if file.read(2) == b"\x1f\x8b" else open
    counts, has_rows = {}, False
    try:
        with opener(path, "rt", encoding="utf-8-sig", errors="replace") as lines:
            for number, line in enumerate(iter(lambda: lines.readline(_LONGEST_LINE), ""), 1):
                if row := _ROW.match(line):
                    has_rows = True
                    if row[1] in items:
                        counts[row[1]] = _count(row[2], f"{path.name}, line {number}")
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise RegionError(f"{path.name} is cut short or damaged. Download it again.") from None
    if not has_rows:
        raise RegionError(f"{path.name} has no row of a Wikidata id and a count, as in Q243,5000.")
    return counts


def _count(rest: str, where: str) -> float:
    cell, *_ = next(csv.reader([re.sub("[;\t]", ",", rest.strip())])) or [""]
    is_grouped = re.fullmatch(r"\d{1,3}([,. ]\d{3})+", cell)
    try:
        count = float(re.sub(r"\D", "", cell) if is_grouped else cell)
    except ValueError:
        count = math.nan
    if not 0 <= count < math.inf:
        raise RegionError(f"{where}: {quoted(cell)} is not a count.")
    return count
