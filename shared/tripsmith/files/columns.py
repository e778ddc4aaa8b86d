"""Which place field a header names, and in which unit, whatever its spelling."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache

from tripsmith.files.aliases import HEADERS, JOINING_WORDS, LIKELY_HEADERS, PATTERNS
from tripsmith.files.currencies import Currency, currency_of
from tripsmith.files.durations import UNIT_MINUTES
from tripsmith.files.limits import MAX_VALUE_CHARACTERS
from tripsmith.files.table import Cell

FIELDS = {
    header: (field, rank)
    for field, headers in HEADERS.items()
    for rank, header in enumerate(headers.split())
}
LIKELY_RANK = 1_000
PATTERN_RANK = 2_000
LONGEST_PATTERN_WORDS = 8
LOCATION_FIELDS = ("lat", "lon", "point", "link")
BRACKETS = re.compile(r"[(\[（].*?[)\]）]")  # noqa: RUF001
# Words that leave a header's meaning as it is.
FILLER = re.compile(
    r"\b(in|of|the|deg|degrees|dd|est|estimated|approx|suggested|recommended"
    r"|per (person|adult)|pp|out of \d+)\b"
)


@dataclass(frozen=True)
class Column:
    """`unit_minutes` and `currency` are what the header says of its cells, if anything."""

    header: str
    field: str
    rank: int = 0
    unit_minutes: float | None = None
    currency: Currency | None = None
    is_score: bool = False

    @property
    def is_certain(self) -> bool:
        """Otherwise the header only suggests the field, and a bad cell is a note, not a fault."""
        return self.rank < LIKELY_RANK

    @property
    def key(self) -> str:
        return "".join(header_words(self.header))


def header_words(header: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", header[:MAX_VALUE_CHARACTERS])
    letters = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", spaced.casefold()))
    return re.findall(r"[^\W_]+|[$€£¥₹₩₫฿]", unicodedata.normalize("NFC", letters))


def recognise(header: str) -> Column | None:
    return _recognise(header) if len(header) <= MAX_VALUE_CHARACTERS else None


@lru_cache(maxsize=4096)
def _recognise(header: str) -> Column | None:
    words = header_words(header)
    unit = next((UNIT_MINUTES[word] for word in words if word in UNIT_MINUTES), None)
    currency = next(filter(None, map(currency_of, words)), None)
    outside = header_words(BRACKETS.sub(" ", header))
    bare = FILLER.sub("", " ".join(outside)).split()
    attempts = [
        (words, None),
        (outside, None),
        (bare, None),
        # "min price" is not a price in minutes, so a unit only comes off the field that it fits.
        ([word for word in bare if word not in UNIT_MINUTES], "visit_minutes"),
        ([word for word in bare if not currency_of(word)], "cost"),
    ]
    if glued := re.fullmatch(
        r"(visit|duration|time)(min|mins|minutes|hours|seconds)", "".join(bare)
    ):
        return Column(header, *FIELDS[glued[1]], UNIT_MINUTES[glued[2]])
    for fields, joined in ((FIELDS, "".join), (_likely_fields(), _joined)):
        for attempt, only in attempts:
            field, rank = fields.get(joined(attempt), ("", 0))
            if field and only in (None, field):
                return Column(header, field, rank, unit, currency)
    if likely := _by_pattern(words):
        return Column(header, likely, PATTERN_RANK, unit, currency)
    return None


def known_fields(cells: Iterable[Cell], least_rank: int = PATTERN_RANK) -> set[str]:
    """The fields that a row names, if it is a header."""
    columns = [recognise(cell) for cell in cells if isinstance(cell, str)]
    return {column.field for column in columns if column and column.rank <= least_rank}


def header_merit(cells: list[Cell]) -> tuple[int, int]:
    """How much a row looks like the header. Certain headers that give a location settle it."""
    certain = known_fields(cells, LIKELY_RANK - 1)
    if {"lat", "lon"} <= certain or ("point" in certain and len(certain) > 1):
        return len(certain), 0
    return 0, len(known_fields(cells)) + len(certain)


def _joined(words: list[str]) -> str:
    return "".join(word for word in words if word not in JOINING_WORDS)


@cache
def _likely_fields() -> dict[str, tuple[str, int]]:
    return {
        _joined(header_words(header)): (field, LIKELY_RANK + rank)
        for field, headers in LIKELY_HEADERS.items()
        for rank, header in enumerate(headers.split(","))
    }


def _by_pattern(words: list[str]) -> str | None:
    text = " ".join(words)
    if len(words) <= LONGEST_PATTERN_WORDS and words[:1] not in (["http"], ["https"]):
        for field, (wanted, unwanted) in PATTERNS.items():
            if re.search(wanted, text) and not re.search(unwanted, text):
                return field
    return None
