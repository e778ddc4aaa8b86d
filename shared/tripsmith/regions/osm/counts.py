"""How often each Wikidata item is looked up, from a file such as QRank's."""

import csv
import gzip
import re
import zlib
from collections.abc import Collection
from pathlib import Path

from tripsmith.regions.region import RegionError
from tripsmith.text import quoted

_ITEM = re.compile(r"\bQ\d+\b")
_GROUPED = re.compile(r"[1-9]\d{0,2}([,.'\s]\d{3})+")
_PLAIN = re.compile(r"\d{1,18}([.,]\d+)?([eE][+-]?\d\d?)?")
_LONGEST_LINE = 10_000


def read_counts(path: Path, items: Collection[str]) -> dict[str, float]:
    """Those of `items`. A row has an id and a count. Raises RegionError or OSError."""
    with path.open("rb") as file:
        opener = gzip.open if file.read(2) == b"\x1f\x8b" else open
    counts, has_rows = {}, False
    try:
        with opener(path, "rt", encoding="utf-8-sig", errors="replace") as lines:
            for number, line in enumerate(iter(lambda: lines.readline(_LONGEST_LINE), ""), 1):
                if item := _ITEM.search(line):
                    has_rows = True
                    if item[0] in items:
                        counts[item[0]] = _count(line, f"{path.name}, line {number}")
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise RegionError(f"{path.name} is cut short or damaged. Download it again.") from None
    if not has_rows:
        raise RegionError(f"{path.name} has no row of a Wikidata id and a count, as in Q243,5000.")
    return counts


def _count(line: str, where: str) -> float:
    """The row's one number. Other columns, such as a label, are passed over."""
    delimiter = next((each for each in "\t;|" if each in re.sub('"[^"]*"', "", line)), ",")
    cells = [cell.strip() for cell in next(csv.reader([line.strip()], delimiter=delimiter))]
    cells = [re.sub(r"\D", "", cell) if _GROUPED.fullmatch(cell) else cell for cell in cells]
    numbers = [float(cell.replace(",", ".")) for cell in cells if _PLAIN.fullmatch(cell)]
    if len(numbers) != 1:
        raise RegionError(f"{where}, {quoted(line.strip()[:60])}, must have exactly one count.")
    return numbers[0]
