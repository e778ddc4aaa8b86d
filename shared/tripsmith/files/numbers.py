"""Numbers as people write them, where 15.000 is fifteen in London and 15,000 in Jakarta."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tripsmith.files.report import CellError, quote
from tripsmith.files.table import Cell, as_plain, is_number, plain_or_empty

DIGITS = r"(?:\d+(?:[.,]\d+|[ ']\d{3}(?!\d))*|[.,]\d+)(?:e[-+]?\d{1,3})?"
PLAIN_DECIMAL = re.compile(r"-?[0-9]{1,3}(?:\.[0-9]{1,20})?")
TWO_WAYS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
SAME_DIGITS = str.maketrans("23456789", "1" * 8)
NOTATIONS = {
    mark: re.compile(
        rf"(\d*|[1-9]\d{{0,2}}(?P<gap>[{other} '])(\d{{2,3}}(?P=gap))*\d{{3}})([{mark}]\d+)?(e.+)?"
    )
    for mark, other in (".,", ",.")
}


def decimal_marks(cells: Iterable[Cell]) -> set[str]:
    """The decimal marks shown by those numbers in the cells that can be read only one way."""
    marks = set()
    # Which digits they are does not matter, but for a leading 0, so thousands of cells are a few.
    forms = {cell.translate(SAME_DIGITS) for cell in cells if isinstance(cell, str)}
    for text in map(plain_or_empty, {re.sub(r"(?<=\d)0", "1", form) for form in forms}):
        for digits in re.findall(DIGITS, text):
            fitting = [mark for mark, notation in NOTATIONS.items() if notation.fullmatch(digits)]
            if len(fitting) == 1:
                marks.add(fitting[0])
    return marks


@dataclass(frozen=True)
class Notation:
    """How one column writes numbers: its decimal mark, if it shows one or its owner `is_sure`."""

    decimal: str | None = None
    is_sure: bool = False

    @classmethod
    def of(cls, cells: Iterable[Cell], chosen: str | None) -> "Notation":
        marks = {chosen} if chosen else decimal_marks(cells)
        return cls(marks.pop() if len(marks) == 1 else None, is_sure=bool(chosen))

    def value(self, digits: str, lacks_three_decimals: bool = False) -> float:
        """`lacks_three_decimals` is true of a count, and of most currencies."""
        if not TWO_WAYS.fullmatch(digits):
            return _one_way(digits)
        mark = digits[-4]
        is_decimal = mark == self.decimal and (self.is_sure or not lacks_three_decimals)
        return float(digits.replace(mark, "." if is_decimal else ""))

    def number(self, cell: Cell) -> float:
        if is_number(cell):
            return finite(cell)
        match = re.fullmatch(rf"([-+]?)({DIGITS})", as_plain(cell))
        if not match:
            raise CellError(f"{quote(cell)} is not a number")
        return self.value(match[2]) * (-1 if match[1] == "-" else 1)


def small_number(cell: Cell) -> float:
    """A number that is never in the thousands, so that either mark is a decimal mark."""
    if isinstance(cell, str) and PLAIN_DECIMAL.fullmatch(cell):
        return float(cell)
    return Notation("," if "," in plain_or_empty(cell) else ".").number(cell)


def finite(value: float) -> float:
    if not abs(value) < 1e300:  # NaN too.
        raise CellError("is not a finite number")
    return float(value)


def _one_way(digits: str) -> float:
    for mark, notation in NOTATIONS.items():
        if notation.fullmatch(digits):
            return finite(float(re.sub(rf"[^\d{mark}e+-]", "", digits).replace(mark, ".")))
    raise CellError(f"{quote(digits)} is not a number: its points and commas fit no notation")
