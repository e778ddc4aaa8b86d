"""The types of GTFS fields. An empty cell that is allowed reads as `BLANK`, or NaN."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from datetime import date

import numpy as np

from tripsmith.files.report import CONTROLS, CellError
from tripsmith.transit.gtfs.table import Column

BLANK, UNKNOWN = -1, -2
MAX_HOURS = 240
"""The longest train journeys take a week."""
MAX_TEXT_CHARACTERS = 500

_TIME = re.compile(r"(\d{1,3}):([0-5]?\d)(?::([0-5]?\d))?", re.ASCII)
_DATE = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)", re.ASCII)
_WHOLE = re.compile(r"(\d{1,10})(?:\.0+)?", re.ASCII)
_NOT_UTF8 = re.compile("[\udc80-\udcff]")


class Ids:
    """Numbers the ids of one kind, in the order in which they first appear."""

    def __init__(self, file: str) -> None:
        self._file, self.numbers = f"{file}.txt", dict[str, int]()

    def defining(self, is_required: bool = True) -> Column:
        def parse(text: str) -> int:
            if is_required and not text:
                raise CellError
            return self.numbers.setdefault(_checked(text), len(self.numbers))

        return Column(parse, is_required=is_required)

    def referring(self, is_required: bool = True) -> Column:
        def parse(text: str) -> int:
            if text not in self.numbers:
                raise CellError(f"is not in {self._file}")
            return self.numbers[text]

        return _column(parse, is_required)

    def referring_or(self, unknown: int) -> Column:
        """For what a feed that was cut from a larger one often leaves dangling."""
        return _column(lambda text: self.numbers.get(text, unknown), is_required=False)

    def grouping(self) -> Column:
        return _column(self.defining().parse, is_required=False)


class Texts:
    """Numbers the names that a traveller will read. Number 0 is the empty text."""

    def __init__(self) -> None:
        self.numbers = {"": 0}

    def number(self, text: str) -> int:
        return self.numbers.setdefault(text, len(self.numbers))

    def column(self) -> Column:
        return Column(lambda text: self.number(" ".join(CONTROLS.sub(" ", _checked(text)).split())))


def whole(is_required: bool = False, most: int = 2**31 - 1, least: int = 0) -> Column:
    def parse(text: str) -> int:
        if not (match := _WHOLE.fullmatch(text)) or not least <= int(match[1]) <= most:
            raise CellError(f"is not a whole number from {least} to {most:,}")
        return int(match[1])

    return _column(parse, is_required, np.int8 if most < 128 else np.int32)


def time(is_required: bool = False) -> Column:
    """Seconds since twelve hours before the noon of the service day."""

    def parse(text: str) -> int:
        if not (match := _TIME.fullmatch(text)) or int(match[1]) >= MAX_HOURS:
            raise CellError(f"is not a time such as 08:30:00 or 25:10:00, before {MAX_HOURS}:00:00")
        return int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)

    return _column(parse, is_required)


def day(is_required: bool = True) -> Column:
    """A date's ordinal."""

    def parse(text: str) -> int:
        if match := _DATE.fullmatch(text):
            with suppress(ValueError):
                return date(*map(int, match.groups())).toordinal()
        raise CellError("is not a date such as 20270601")

    return _column(parse, is_required)


def decimal(limit: float = 1e12, is_required: bool = False) -> Column:
    def parse(text: str) -> float:
        if not text and not is_required:
            return math.nan
        with suppress(ValueError):
            if abs(value := float(text)) <= limit:
                return value
        raise CellError(f"is not a number from {-limit:g} to {limit:g}")

    return Column(parse, np.float64, is_required)


def _column(
    parse: Callable[[str], float], is_required: bool, dtype: type[np.generic] = np.int32
) -> Column:
    return Column(lambda text: parse(text) if text or is_required else BLANK, dtype, is_required)


def _checked(text: str) -> str:
    if _NOT_UTF8.search(text):
        raise CellError("is not UTF-8, which GTFS requires; save the file in that encoding")
    if len(text) > MAX_TEXT_CHARACTERS:
        raise CellError(f"is longer than the limit of {MAX_TEXT_CHARACTERS} characters")
    return text
