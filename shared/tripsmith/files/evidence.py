"""What a column's cells say of the field that its header suggests."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace
from datetime import date
from itertools import islice
from typing import Any

from tripsmith.files.cells import reader_for
from tripsmith.files.columns import Column, field_of
from tripsmith.files.moments import MOMENT_FIELDS
from tripsmith.files.report import CellError
from tripsmith.files.table import Cell, Table, is_placeholder, plain_or_empty, shown
from tripsmith.limits import MAX_DAYS

SAMPLED_CELLS = 24
MOST_PLANNED_ROWS = 300
MOST_ROWS_A_DAY = 20
LONGEST_BOOKING_HOURS = 6
STAMP = re.compile(r"\d:\d\d:(?!00)\d\d|:00(\.\d|Z|\+00)")
# Fields whose columns hold much prose, so that one readable cell is evidence enough.
OFTEN_PROSE = ("opening_hours", "closed_days", "open_days", "last_entry", "status")
# By header and field, a cell which shows that the header means something else.
VETOES = {
    ("time", "visit_minutes"): r"(?<![\d:])(0?[6-9]|[12]\d)[:.h]\d\d|\d ?[ap]\.?m|morn|noon|even",
    ("hours", "visit_minutes"): r"-|^\d\d",
    ("length", "visit_minutes"): r"^[\d.,]+ ?(k?m|mi|miles)?$",
    ("opening_hours", "at"): r"^(?!(\d\d?[:.h]\d*( ?[ap]m)?|morning|afternoon|evening)$)",
    ("fee", "cost"): r"^yes$",
    ("pricerange", "cost"): r"^[1-5]$",  # A tier.
    ("name", "name"): r"^places/",  # Google's id.
    ("order", "order"): r"\d{4}",  # A ticket's.
}


def _is_words(text: str) -> bool:
    return any(map(str.isalpha, text)) and not re.search(
        r"^{|://|^www\.|^\S+\.[a-z]{2,3}(/|$)", text
    )


def _is_booking(moment: dict[str, str]) -> bool:
    hours = int(moment["until"][:2]) - int(moment["at"][:2]) if "until" in moment else 0
    return hours % 24 < LONGEST_BOOKING_HOURS


# What a value must be, besides readable, to bear out a header that is not certain.
PLAUSIBLE: dict[str, Callable[[Any], object]] = {
    "name": _is_words,
    "note": _is_words,
    "tags": lambda tags: all(map(_is_words, tags)),
    "lat": lambda degrees: degrees % 1,
    "lon": lambda degrees: degrees % 1,
    "point": lambda point: point[0] % 1,
    "rating": lambda rating: 0 <= rating <= 100,
    "visit_minutes": lambda minutes: 0 < minutes <= 24 * 60,
    "at": _is_booking,
    **dict.fromkeys(("opens", "closes"), re.compile(r"\d\d?[:.h時시]|\d\d? ?[ap]").match),
}


def fits(column: Column, table: Table) -> bool:
    """Whether the cells read as the column's field: one if its header is certain, or else half."""
    everything = table.values(column.header)
    cells = _sample(everything)
    if is_vetoed(column, table) or (column.field in MOMENT_FIELDS and _is_log(column, table)):
        return False
    if column.field == "id":
        is_distinct = len(set(map(plain_or_empty, everything)) - {""}) == len(everything)
        return column.is_certain or is_distinct
    if column.field == "link":
        return any(_read(column, everything, table))
    if column.field == "name" and column.key in ("location", "site"):  # Or a town or an address.
        return is_wordy(column.header, table)
    if column.field == "at" and {"day", "date"} & set(map(field_of, table.columns)):
        moments = _read(column, cells, table)
        if any("at" in each and "until" not in each for each in moments):
            return True
    is_one_enough = column.is_certain or column.field in OFTEN_PROSE
    needed = 1 if is_one_enough else (len(cells) + 1) // 2
    test = None if column.is_certain else PLAUSIBLE.get(column.field)
    good = (value for value in _read(column, cells, table) if test is None or test(value))
    return 0 < needed == len(list(islice(good, needed)))


def is_vetoed(column: Column, table: Table) -> bool:
    veto = VETOES.get(
        (column.key, column.field), VETOES.get((field_of(column.header), column.field))
    )
    return veto is not None and has_cell(veto, column.header, table)


def has_cell(pattern: str, header: str, table: Table) -> bool:
    return any(re.search(pattern, plain_or_empty(cell)) for cell in _sample(table.values(header)))


def _is_log(column: Column, table: Table) -> bool:
    """Whether its dates or times say when rows were made, and not when to go.

    Dates that have passed are a trip's only if they run from day to day, or have times.
    """
    cells = table.values(column.header)
    if len(table.rows) > MOST_PLANNED_ROWS or any(STAMP.search(shown(cell)) for cell in cells):
        return True
    if not (
        dates := Counter(each["date"] for each in _read(column, cells, table) if "date" in each)
    ):
        return False
    days = (max(dates) - min(dates)).days + 1
    is_timed = any(has_cell(r"^\d\d?:\d\d( ?[ap]m)?$", each, table) for each in table.columns)
    was_a_trip = days < 2 * len(dates) and (days > 1 or is_timed)
    is_over = max(dates) < date.today()
    return days > MAX_DAYS or max(dates.values()) > MOST_ROWS_A_DAY or (is_over and not was_a_trip)


def is_wordy(header: str, table: Table) -> bool:
    """Whether its cells are short phrases that mostly differ."""
    cells = _sample(table.values(header))
    texts = {plain_or_empty(cell) for cell in cells if isinstance(cell, str)}
    phrases = [t for t in texts if len(t) < 80 and not re.search(r"\d\d", t)]
    return 2 * sum(map(_is_words, phrases)) > len(cells)


def variety(header: str, table: Table) -> int:
    """From 0 to 4. Names differ from row to row, where a town or an owner repeats."""
    return round(4 * len(set(map(str, table.values(header)))) / len(table.rows))


def _read(column: Column, cells: list[Cell], table: Table) -> Iterator[Any]:
    read = reader_for(column, cells, replace(table, takes_lines=True))
    for cell in cells:
        try:
            value = read(cell, lambda _: None)
        except CellError as error:
            value = getattr(error, "value", None)
        yield from [] if value is None else [value]


def _sample(cells: list[Cell]) -> list[Cell]:
    spread = cells[:: max(len(cells) // (4 * SAMPLED_CELLS), 1)]
    telling = [cell for cell in spread if not is_placeholder(cell) and cell not in (0, "0", "0.0")]
    telling = telling or [cell for cell in cells if not is_placeholder(cell)]
    return telling[:: max(len(telling) // SAMPLED_CELLS, 1)][: 2 * SAMPLED_CELLS]
