"""What a column's cells say of the field that its header suggests."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import islice
from typing import Any

from tripsmith.files.cells import reader_for
from tripsmith.files.columns import FIELDS, Column
from tripsmith.files.moments import MOMENT_FIELDS, names_a_day
from tripsmith.files.report import CellError, PartlyReadError
from tripsmith.files.table import Cell, Table, is_placeholder, plain_or_empty
from tripsmith.limits import MAX_DAYS

SAMPLED_CELLS = 24
MOST_PLANNED_ROWS = 300
MOST_ROWS_A_DAY = 20
TIME_OF_DAY = r"(?<![\d:])(0?[6-9]|[12]\d)[:.h]\d\d|\d ?[ap]\.?m|morning|afternoon|evening"
STAMP = re.compile(r"\d:\d\d:(?!00)\d\d|:00(\.\d|z)")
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
    if column.header == "priority" and table.rows[0].position.noun == "place":
        return replace(column, is_score=True)  # JSON, with a request's own field.
    if key not in ("hours", "time", "location", "position", "fee", "site", "length"):
        return column
    cells = [cell for cell in table.values(column.header) if not is_placeholder(cell)]
    texts = [plain_or_empty(cell) for cell in cells]
    if key == "hours":
        is_length = all(re.fullmatch(r"\d([.,]\d+|:\d\d)? ?[a-z]*", text) for text in texts)
        return Column(column.header, "visit_minutes", len(FIELDS), 60) if is_length else column
    if key == "time":
        if not any(re.search(TIME_OF_DAY, text) for text in texts):
            return column
        at = Column(column.header, "at", len(FIELDS))
        spans = [each for each in _read(at, _sample(cells)) if "until" in each]
        hours = [(int(each["until"][:2]) - int(each["at"][:2])) % 24 for each in spans]
        if sum(each >= 6 for each in hours) > len(hours) / 2:
            return replace(at, field="opening_hours")
        return at if _is_one_trip(at, table) else None
    if key == "site":
        return None if fits(replace(column, field="url"), table) else column
    if key == "length":  # Or it is a distance.
        return column if re.search(r"\d ?(h|min|:)", " ".join(texts)) else None
    if key == "fee":
        return None if "yes" in texts else column
    if any(re.search(r"\d[.,]\d+\D+\d+[.,]\d", text) for text in texts):
        return column
    if any(isinstance(cell, dict | list) for cell in cells):
        return column if fits(column, table) else None
    is_name = key == "location" and is_wordy(column.header, table)  # Not a town or an address.
    return Column(column.header, "name", len(FIELDS)) if is_name else None


def _is_one_trip(column: Column, table: Table) -> bool:
    """In a service's data or a long table, a date or a time says when a row was made."""
    cells = table.values(column.header)
    is_stamped = any(STAMP.search(plain_or_empty(cell)) for cell in cells)
    if table.is_export or len(table.rows) > MOST_PLANNED_ROWS or is_stamped:
        return False
    dates = Counter(each["date"] for each in _read(column, cells) if "date" in each)
    is_short = not dates or (max(dates) - min(dates)).days < MAX_DAYS
    return is_short and max(dates.values(), default=0) <= MOST_ROWS_A_DAY


def fits(column: Column, table: Table) -> bool:
    """Whether the cells read as the column's field."""
    cells = _sample(table.values(column.header))
    if column.field == "id":
        return distinct_share(column, table) == 1 and all(map(plain_or_empty, cells))
    if column.field in MOMENT_FIELDS and not _is_one_trip(column, table):
        return False
    if column.field == "date" and any(map(names_a_day, cells)):  # Even if it is ambiguous.
        return True
    needed = 1 if column.field in OFTEN_PROSE else (len(cells) + 1) // 2
    good = filter(PLAUSIBLE.get(column.field, lambda _: True), _read(column, cells))
    return 0 < needed == len(list(islice(good, needed)))


def is_wordy(header: str, table: Table) -> bool:
    """Whether its cells are short phrases that mostly differ."""
    cells = _sample(table.values(header))
    texts = {plain_or_empty(cell) for cell in cells if isinstance(cell, str)}
    phrases = [t for t in texts if len(t) < 80 and not re.search(r"\d\d", t)]
    return 2 * sum(map(_has_letters, phrases)) > len(cells)


def has_times(header: str, table: Table) -> bool:
    texts = map(plain_or_empty, _sample(table.values(header)))
    return any(re.search(r"\d[:.h]\d\d|\d ?- ?\d+ ?\w", text) for text in texts)


def is_ever_read(column: Column, table: Table) -> bool:
    cells = table.values(column.header)
    return any(_read(column, cells if column.field == "link" else _sample(cells), True))


def _read(column: Column, cells: list[Cell], takes_lines: bool = False) -> Iterator[Any]:
    read = reader_for(column, cells, takes_lines=takes_lines)
    for cell in cells:
        try:
            yield read(cell, lambda _: None)
        except CellError as error:
            yield from [error.value] if isinstance(error, PartlyReadError) else []


def distinct_share(column: Column, table: Table) -> float:
    """Names and ids differ from row to row, where a town or an owner repeats."""
    cells = table.values(column.header)
    return len(set(map(str, cells))) / (len(cells) if column.field == "id" else len(table.rows))


def _sample(cells: list[Cell]) -> list[Cell]:
    spread = cells[:: max(len(cells) // (4 * SAMPLED_CELLS), 1)]
    telling = [cell for cell in spread if not is_placeholder(cell) and cell not in (0, "0", "0.0")]
    telling = telling or [cell for cell in cells if not is_placeholder(cell)]
    return telling[:: max(len(telling) // SAMPLED_CELLS, 1)][: 2 * SAMPLED_CELLS]
