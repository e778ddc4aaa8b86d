"""Travel times: a table of seconds with origins down the side and destinations along the top."""

import re
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from tripsmith.files.header import SEARCHED_ROWS, note_titles
from tripsmith.files.limits import MAX_MATRIX_IDS
from tripsmith.files.numbers import Notation
from tripsmith.files.report import CellError, Position, Report, listing, quote
from tripsmith.files.table import Cell, Grid, is_blank, is_placeholder, plain_or_empty
from tripsmith.files.values import identifier

MAX_LEG_SECONDS = 7 * 24 * 3600
OTHER_UNIT = re.compile(r"(?<![a-z])(mins?|minutes|hours|km|(kilo)?met(re|er)s|miles)\b")


@dataclass(frozen=True)
class Matrix:
    """`seconds` is square, and NaN for an unknown leg."""

    ids: dict[str, int]
    seconds: NDArray[np.float64]


def read_matrix(grid: Grid, decimal: str | None) -> Matrix:
    report = grid.report
    index = _header_index(grid)
    note_titles(grid, index)
    (number, header), *body = grid.rows[index:]
    _check_unit([cells[0] for _, cells in grid.rows[: index + 1]], report)
    destinations = _distinct([(number, cell) for cell in header[1:]], report)
    origins = _distinct([(number, cells[0]) for number, cells in body], report)
    ids = {id_: i for i, id_ in enumerate(dict.fromkeys(destinations + origins))}
    if len(ids) > MAX_MATRIX_IDS:
        raise report.refusal(f"has more ids than the limit of {MAX_MATRIX_IDS:,}")
    if one_sided := [quote(id_) for id_ in sorted(set(origins) ^ set(destinations))]:
        report.note(
            f"only a row or only a column, so half the legs are unknown: {listing(one_sided)}"
        )
    marked = (cell for _, cells in body for cell in cells[1:] if not str(cell).isdigit())
    notation = Notation.of(marked, decimal)
    seconds = np.full((len(ids), len(ids)), np.nan)
    for origin, (number, cells) in zip(origins, body, strict=True):
        position = Position("row", number)
        # A sheet leaves off the blanks at a row's end, but a CSV row that is short has slipped.
        if len(cells) > len(header) or grid.widths.get(number, len(header)) < len(header):
            report.fault(
                f"does not have one cell for each of the {len(destinations)} ids", position
            )
            continue
        legs = [np.nan] * (len(cells) - 1)
        for column, cell in enumerate(cells[1:]):
            try:
                legs[column] = _leg(cell, notation)
            except CellError as error:
                report.fault(str(error), position, destinations[column], outcome="left blank")
        seconds[ids[origin], : len(legs)] = legs
    report.raise_faults()
    return Matrix(ids, seconds)


def _check_unit(labels: list[Cell], report: Report) -> None:
    """The titles and the corner cell are the only places where a matrix can name its unit."""
    text = " ".join(map(plain_or_empty, labels))
    if (unit := OTHER_UNIT.search(text)) and "sec" not in text:
        raise report.refusal(f"is headed {quote(unit[0])}, but travel times must be in seconds")


def _header_index(grid: Grid) -> int:
    """The first of the rows whose cells name the most of the origins below them."""
    origins = [_id_or_empty(cells[0]) for _, cells in grid.rows]
    counts = [
        len(set(origins[below:]).intersection(map(_id_or_empty, cells[1:])) - {""})
        for below, (_, cells) in enumerate(grid.rows[:SEARCHED_ROWS], 1)
    ]
    if not any(counts):
        raise grid.report.refusal(
            "is not a matrix: its first row and its first column must both list the places' ids"
        )
    return counts.index(max(counts))


def _id_or_empty(cell: Cell) -> str:
    return identifier(cell) if plain_or_empty(cell) else ""


def _distinct(cells: list[tuple[int, Cell]], report: Report) -> list[str]:
    ids: dict[str, None] = {}
    for number, cell in cells:
        id_ = _id_or_empty(cell)
        if not id_ or id_ in ids:
            cause = f"the id {quote(id_)} is there twice" if id_ else "an id is missing"
            if report.skips_invalid:  # Without it, every later column would be another place's.
                raise report.refusal(f"row {number}: {cause}")
            report.fault(cause, Position("row", number))
        ids[id_] = None
    report.raise_faults()
    return list(ids)


def _leg(cell: Cell, notation: Notation) -> float:
    # Nearly all of a million cells are short whole numbers, which need none of the care below.
    if isinstance(cell, str) and len(cell) < 6 and cell.isdecimal():
        return float(cell)
    if is_blank(cell) or is_placeholder(cell):
        return np.nan
    seconds = notation.number(cell)
    if not 0 <= seconds <= MAX_LEG_SECONDS:
        raise CellError(f"{quote(cell)} is not between 0 and {MAX_LEG_SECONDS:,} seconds")
    return seconds
