"""What a column's cells say of the field that its header suggests."""

import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice
from typing import Any

from tripsmith.files.cells import reader_for
from tripsmith.files.columns import FIELDS, Column
from tripsmith.files.report import CellError
from tripsmith.files.table import Cell, Table, is_placeholder, plain_or_empty

SAMPLED_CELLS = 24
# Fields whose columns hold much prose, so that one readable cell is evidence enough.
OFTEN_PROSE = ("opening_hours", "closed_days", "open_days", "last_entry", "status")


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text)) and "://" not in text


# What a value must be, besides readable, to count as evidence.
PLAUSIBLE: dict[str, Callable[[Any], bool]] = {
    "name": _has_letters,
    "note": _has_letters,
    "tags": lambda tags: all(map(_has_letters, tags)),
    "lat": lambda degrees: degrees != int(degrees),
    "lon": lambda degrees: degrees != int(degrees),
    "point": lambda point: point is not None and point[0] != int(point[0]),
    "rating": lambda rating: 0 <= rating <= 100,
    "visit_minutes": lambda minutes: 0 < minutes <= 24 * 60,
    **dict.fromkeys(
        ("opens", "closes"), lambda text: bool(re.match(r"\d\d?[:.h時시]|\d\d? ?[ap]", text))
    ),
}


def meaning_of(column: Column, table: Table) -> Column | None:
    """Headers such as Hours, Time and Location mean two things, and their cells tell which."""
    key = column.key
    if key not in ("hours", "time", "location", "position", "fee", "site"):
        return column
    cells = [cell for cell in table.values(column.header) if not is_placeholder(cell)]
    texts = [plain_or_empty(cell) for cell in cells]
    if key == "hours":
        is_length = all(re.fullmatch(r"\d([.,]\d+|:\d\d)? ?[a-z]*", text) for text in texts)
        return Column(column.header, "visit_minutes", len(FIELDS), 60) if is_length else column
    if key == "time":
        is_clock = any(
            re.search(r"(?<![\d:])(0?[6-9]|[12]\d)[:h]\d\d|\d ?[ap]\.?m", text) for text in texts
        )
        return None if is_clock else column
    if key == "site":
        links = sum(text.startswith(("http", "www.")) for text in texts)
        return None if 2 * links > len(texts) else column
    if key == "fee":
        return None if "yes" in texts else column
    if any(re.search(r"\d[.,]\d+\D+\d+[.,]\d", text) for text in texts):
        return column
    if any(isinstance(cell, dict | list) for cell in cells):
        return column if fits(column, table) else None
    return Column(column.header, "name", len(FIELDS)) if key == "location" else None


def fits(column: Column, table: Table) -> bool:
    """Whether the cells read as the column's field."""
    cells = _sample(table.values(column.header))
    if column.field == "id":
        return distinct_share(column, table) == 1 and all(map(plain_or_empty, cells))
    needed = 1 if column.field in OFTEN_PROSE else (len(cells) + 1) // 2
    good = filter(PLAUSIBLE.get(column.field, lambda _: True), _read(column, cells))
    return 0 < needed == len(list(islice(good, needed)))


def has_times(header: str, table: Table) -> bool:
    texts = map(plain_or_empty, _sample(table.values(header)))
    return any(re.search(r"\d[:.h]\d\d|\d ?- ?\d+ ?\w", text) for text in texts)


def is_never_read(column: Column, table: Table) -> bool:
    return not list(islice(_read(column, _sample(table.values(column.header)), True), 1))


def _read(column: Column, cells: list[Cell], takes_lines: bool = False) -> Iterator[Any]:
    read = reader_for(column, cells, takes_lines=takes_lines)
    for cell in cells:
        with suppress(CellError):
            yield read(cell, lambda _: None)


def distinct_share(column: Column, table: Table) -> float:
    """Names and ids differ from row to row, where a town or an owner repeats."""
    cells = table.values(column.header)
    return len(set(map(str, cells))) / (len(cells) if column.field == "id" else len(table.rows))


def _sample(cells: list[Cell]) -> list[Cell]:
    spread = cells[:: max(len(cells) // (4 * SAMPLED_CELLS), 1)]
    telling = [cell for cell in spread if not is_placeholder(cell) and cell not in (0, "0", "0.0")]
    telling = telling or [cell for cell in cells if not is_placeholder(cell)]
    return telling[:: max(len(telling) // SAMPLED_CELLS, 1)][: 2 * SAMPLED_CELLS]
