"""A place's popularity, note, link, metadata and rules, each from one cell."""

import re
from typing import Any

from tripsmith.files.durations import Durations
from tripsmith.files.limits import MAX_VALUE_CHARACTERS
from tripsmith.files.numbers import Notation, finite, small_number
from tripsmith.files.report import CellError, Note, quote
from tripsmith.files.table import (
    Cell,
    as_items,
    as_lines,
    as_plain,
    as_text,
    embedded_json,
    is_number,
)
from tripsmith.files.values import NO, RATING, YES, time_of_day
from tripsmith.hours import HoursError, read_hours
from tripsmith.hours.when import WHEN_WORDS
from tripsmith.limits import MAX_NOTE_CHARACTERS

COUNT = re.compile(
    r"\(?(?P<digits>\d[\d.,' ]*?) ?(?P<factor>k|mil|m|million|万|만)?\+?\)?(?: [^\W\d]+)??"
)
FACTORS = {"k": 1e3, "mil": 1e3, "m": 1e6, "million": 1e6, "万": 1e4, "만": 1e4}
BARE_ADDRESS = re.compile(
    r"www\.\S+|(?:[a-z0-9-]+\.)+(?:com|org|net|gov|edu|info|[a-z]{2})(?:/\S*)?"
)


def popularity(cell: Cell) -> float:
    """`1203`, `1,203`, `(1.203)`, `1.2k` or `1,203 reviews`."""
    if is_number(cell) or (isinstance(cell, str) and cell.isdecimal() and len(cell) < 16):
        count = finite(cell if is_number(cell) else int(cell))
    elif match := COUNT.fullmatch(as_plain(cell)):
        digits, factor = match["digits"], FACTORS.get(match["factor"])
        count = small_number(digits) * factor if factor else Notation().value(digits, True)
    else:
        raise CellError(f"{quote(cell)} is not a count")
    return int(count) if count == int(count) else count


def count_in_rating(cell: Cell) -> float | None:
    """The 1,203 of `4.6 (1,203)`."""
    match = RATING.fullmatch(as_plain(cell)) if ")" in str(cell) else None
    try:
        return popularity(match["count"]) if match else None
    except CellError:
        return None


def note(cell: Cell, tell: Note) -> str:
    text = as_lines(cell[: 2 * MAX_NOTE_CHARACTERS] if isinstance(cell, str) else cell)
    if len(text) <= MAX_NOTE_CHARACTERS:
        return text
    tell(f"cut to {MAX_NOTE_CHARACTERS:,} characters")
    return text[: MAX_NOTE_CHARACTERS - 3].rstrip() + "..."


def url(cell: Cell) -> str:
    """The first of several. An address that is typed without `https://` gets it."""
    text = as_text(value[0] if isinstance(value := embedded_json(cell), list) and value else cell)
    text = re.split(r"[;,|]? +|[;,|](?=https?://)", text, maxsplit=1)[0]
    if not text.startswith("http") and BARE_ADDRESS.fullmatch(text[:MAX_VALUE_CHARACTERS].lower()):
        text = f"https://{text}"
    if re.match(r"(?i)https?://[^/]", text):
        return text
    raise CellError(f"{quote(cell)} is not an http or https address")


def metadata(cell: Cell) -> dict[str, Any]:
    value = embedded_json(cell)
    if not isinstance(value, dict):
        raise CellError(f"{quote(cell)} is not a JSON object")
    return value


def meal(cell: Cell) -> str | list[str]:
    names = as_items(cell)
    if not names or any(name.lower() in YES | NO for name in names):
        raise CellError(f"{quote(cell)} is not the name of a break, such as Lunch")
    return names[0] if len(names) == 1 else names


def when(cell: Cell) -> str:
    text = as_text(cell)
    if text.lower() in WHEN_WORDS:
        return text.lower()
    try:
        read_hours(text)
    except HoursError:
        raise CellError(f"{quote(cell)} is not hours, or one of {', '.join(WHEN_WORDS)}") from None
    return text


def entry_times(cell: Cell) -> list[str]:
    parts = [part for item in as_items(cell) for part in re.split(r" (?:and |& )?(?=\d)|/", item)]
    return sorted(set(map(time_of_day, parts)))


def minutes(cell: Cell) -> float:
    return Durations([], Notation(), unit_minutes=1).read(cell, lambda _: None)


def trip_days(cell: Cell) -> list[int]:
    """`2`, `1, 3` or `Days 2-4`."""
    text = re.sub(r"days?|and|or|\.0|[&,;|\[\]]", " ", as_plain(str(cell)))
    spans = [
        re.fullmatch(r"(\d\d?)(?:-(\d\d?))?", part) for part in re.sub(" *- *", "-", text).split()
    ]
    days = [range(int(span[1]), int(span[2] or span[1]) + 1) if span else () for span in spans]
    if not days or not all(days):
        raise CellError(f"{quote(cell)} is not days of the trip, such as 1, 3-4")
    return sorted({day for span in days for day in span})
