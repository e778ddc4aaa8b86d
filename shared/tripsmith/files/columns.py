"""Which place field a header names, and in which unit, whatever its spelling."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache

from tripsmith.files.aliases import HEADERS, JOINING_WORDS, PATTERNS
from tripsmith.files.currencies import CURRENCIES, Currency
from tripsmith.files.durations import UNIT_MINUTES
from tripsmith.files.limits import MAX_VALUE_CHARACTERS
from tripsmith.files.table import Cell

LIKELY_RANK = 1_000
PATTERN_RANK = 2_000
LONGEST_PATTERN_WORDS = 8
LOCATION_FIELDS = ("lat", "lon", "point")
WORD_BREAK = re.compile(r"([a-z](?=[A-Z])|^(?i:visit|duration|time)(?=(?i:min|hours|seconds)))")
LOGGED = re.compile(r"(?i)added|created|updated|modified|saved|visited|checked")
BRACKETS = re.compile(r"[(\[（].*?[)\]）]")  # noqa: RUF001
# Words that leave a header's meaning as it is.
FILLER = re.compile(
    r"\b(in|of|the|deg|degrees|dd|est|estimated|approx|suggested|recommended"
    r"|per (person|adult)|pp|out of \d+)\b"
)


@dataclass(frozen=True)
class Column:
    """`spares` are the headers to read in a row that has nothing under this one."""

    header: str
    field: str
    rank: int = 0
    spares: tuple[str, ...] = ()

    @property
    def is_certain(self) -> bool:
        """Otherwise the header only suggests the field, and a bad cell is a note, not a fault."""
        return self.rank < LIKELY_RANK

    @cached_property
    def key(self) -> str:
        return "".join(header_words(BRACKETS.sub(" ", self.header)) or header_words(self.header))

    @property
    def unit_minutes(self) -> float | None:
        return next(filter(None, map(UNIT_MINUTES.get, header_words(self.header))), None)

    @property
    def currency(self) -> Currency | None:
        return next(filter(None, map(CURRENCIES.get, header_words(self.header))), None)


def header_words(header: str) -> list[str]:
    spaced = WORD_BREAK.sub(r"\1 ", header[:MAX_VALUE_CHARACTERS])
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    return re.findall(r"[^\W_]+|[$€£¥₹₩₫฿]", unicodedata.normalize("NFC", letters))


def field_of(header: Cell) -> str:
    column = recognise(header) if isinstance(header, str) else None
    return column.field if column else ""


def recognise(header: str) -> Column | None:
    return _recognise(header) if len(header) <= MAX_VALUE_CHARACTERS else None


@lru_cache(maxsize=4096)
def _recognise(header: str) -> Column | None:
    words, outside = header_words(header), header_words(BRACKETS.sub(" ", header))
    bare = FILLER.sub("", " ".join(outside)).split()
    attempts = [
        *((each, "") for each in (words, outside, bare)),
        # "min price" is not a price in minutes, so a unit only comes off the field that it fits.
        ([word for word in bare if word not in UNIT_MINUTES], "visit_minutes"),
        ([word for word in bare if word not in CURRENCIES], "cost"),
    ]
    for attempt, only in attempts:
        field, rank = _fields().get(_joined(attempt), ("", 0))
        if field and only in ("", field) and not (field == "date" and LOGGED.search(header)):
            return Column(header, field, rank)
    text = " ".join(words)
    if len(words) <= LONGEST_PATTERN_WORDS and words[:1] not in (["http"], ["https"]):
        for field, (wanted, unwanted) in PATTERNS.items():
            if re.search(wanted, text) and not re.search(unwanted, text):
                return Column(header, field, PATTERN_RANK)
    return None


def known_fields(cells: Iterable[Cell]) -> set[str]:
    """The fields that a row names, if it is a header."""
    return set(map(field_of, cells)) - {""}


def header_merit(cells: list[Cell]) -> tuple[int, int]:
    """How much a row looks like the header. Certain headers that give a location settle it."""
    certain = {
        c.field for cell in cells if field_of(cell) and (c := recognise(cell)) and c.is_certain
    }
    if {"lat", "lon"} <= certain or ("point" in certain and len(certain) > 1):
        return len(certain), 0
    return 0, len(known_fields(cells)) + len(certain)


def _joined(words: list[str]) -> str:
    return "".join(word for word in words[:-1] if word not in JOINING_WORDS) + "".join(words[-1:])


@cache
def _fields() -> dict[str, tuple[str, int]]:
    """By header, its field and its rank."""
    return {
        _joined(header_words(header)): (field, rank)
        for field, headers in HEADERS.items()
        for first, part in zip((0, LIKELY_RANK), headers.split("|"), strict=False)
        for rank, header in enumerate(part.split(), first)
    }
