"""Finds the header among a grid's rows, and the rows that are not places."""

import re
from contextlib import suppress
from statistics import mode

from tripsmith.files.columns import PATTERN_RANK, header_merit, recognise
from tripsmith.files.limits import MAX_VALUE_CHARACTERS
from tripsmith.files.merging import fill_merged
from tripsmith.files.numbers import small_number
from tripsmith.files.report import CellError, Position, listing, quote
from tripsmith.files.table import Cell, Grid, Row, Table, as_text, is_blank, plain_or_empty

SEARCHED_ROWS = 30
TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|totale|jumlah|average):?")
RULE = re.compile(r"(:?-{2,}:?|:-+:?|-:)?")  # Under the header of a Markdown table.
UNIT = re.compile(r"[(\[]?([a-z°$€£¥%/:.-]{1,10}|\d-\d+)[)\]]?")


def header_index(grid: Grid) -> int | None:
    """The first of the rows that name the most fields."""
    merits = [header_merit(cells) for _, cells in grid.rows[:SEARCHED_ROWS]]
    return merits.index(max(merits)) if any(map(any, merits)) else None


def table_of(grid: Grid) -> Table:
    report = grid.report
    index = header_index(grid)
    if index is None:
        raise report.refusal(_no_header(grid))
    note_titles(grid, index)
    header, body = grid.rows[index][1], grid.rows[index + 1 :]
    names = [_name(cell) for cell in header]
    if body and all(RULE.fullmatch(plain_or_empty(cell)) for cell in body[0][1]):
        body = body[1:]
    if body and _is_units(body[0][1], names):
        (number, units), *body = body
        report.note("read as the units of the columns", Position("row", number))
        for column, unit in enumerate(map(_name, units)):
            names[column] += f" ({unit.strip('()[]')})" if unit and names[column] else ""
    names = _distinct(names, max((len(cells) for _, cells in body), default=0))
    body = fill_merged(body, grid, names)
    rows: list[Row] = []
    for number, cells in body:
        position = Position("row", number)
        summed = rows if number == body[-1][0] else []
        if cells == header or _is_comment(cells) or _is_total(cells, names, summed):
            report.left_out("a total, a comment or a repeated header, so not a place", position)
        else:
            filled = zip(names, cells, strict=False)
            rows.append(Row(position, {name: cell for name, cell in filled if not is_blank(cell)}))
    too_wide = _check_widths(grid, grid.rows[index][0], rows)
    return Table(report, names, [row for row in rows if row.position not in too_wide])


def note_titles(grid: Grid, index: int) -> None:
    for number, _ in grid.rows[:index]:
        grid.report.left_out("above the header, so not read", Position("row", number))


def _no_header(grid: Grid) -> str:
    if not grid.rows:
        return "is empty"
    found = listing([quote(cell) for cell in grid.rows[0][1] if not is_blank(cell)])
    return f"has no header that names its columns, such as name, lat, lon; it begins with {found}"


def _name(cell: Cell) -> str:
    return as_text(cell)[: MAX_VALUE_CHARACTERS // 2].strip() if plain_or_empty(cell) else ""


def _distinct(names: list[str], width: int) -> list[str]:
    """A column with no name, or with another's, goes by its letter."""
    distinct: dict[str, None] = {}
    for number, name in enumerate(names + [""] * (width - len(names)), 1):
        distinct[name if name and name not in distinct else _lettered(name, number)] = None
    return list(distinct)


def _lettered(name: str, number: int) -> str:
    from openpyxl.utils import get_column_letter  # Slow to load, and seldom needed.

    return f"{name} [column {get_column_letter(number)}]".strip()


def _under(fields: tuple[str, ...], cells: list[Cell], names: list[str]) -> list[str]:
    columns = map(recognise, names)
    return [
        plain_or_empty(cell)
        for column, cell in zip(columns, cells, strict=False)
        if column and column.field in fields and column.rank < PATTERN_RANK and not is_blank(cell)
    ]


def _is_units(cells: list[Cell], names: list[str]) -> bool:
    """Short words only, where a place has numbers, and no name of its own."""
    labels = set(_under(("id", "name"), cells, names)) - {"-", "text", "(text)", "string"}
    numeric = _under(("lat", "lon", "visit_minutes", "cost", "rating"), cells, names)
    are_units = all(UNIT.fullmatch(plain_or_empty(cell)) for cell in cells if not is_blank(cell))
    return len(cells) <= len(names) and bool(numeric) and are_units and not labels


def _is_comment(cells: list[Cell]) -> bool:
    first, *others = [cell for cell in cells if not is_blank(cell)]
    return not others and plain_or_empty(first).startswith("# ")


def _is_total(cells: list[Cell], names: list[str], summed: list[Row]) -> bool:
    """A filling station named Total has a name, and a latitude that is no sum of those above."""
    text = plain_or_empty(next(cell for cell in cells if not is_blank(cell)))
    if not TOTAL.fullmatch(text):
        return False
    if not _under(("lat", "lon", "point"), cells, names):
        return True
    if text.startswith("total") and not _under(("name",), cells, names):
        return True
    for name, cell in zip(names, cells, strict=False):
        if (column := recognise(name)) and column.field == "lat":
            with suppress(CellError):
                total = sum(small_number(row.cells.get(name, 0)) for row in summed)
                return len(summed) > 1 and abs(small_number(cell) - total) < 0.01
    return False


def _check_widths(grid: Grid, header_number: int, rows: list[Row]) -> set[Position]:
    """In a CSV, an unquoted comma in a name or a number shifts every later cell."""
    too_wide: set[Position] = set()
    if not grid.widths or not rows:
        return too_wide
    filled = {number: len(cells) for number, cells in grid.rows}
    expected = grid.widths[header_number]
    usual = mode(grid.widths[row.position.number] for row in rows)
    for position in (row.position for row in rows):
        if filled[position.number] > expected:
            too_wide.add(position)
            grid.report.fault(
                f"has {filled[position.number]} cells but the header has {expected}; put "
                "quotation marks around any value that contains the separator, or name the column",
                position,
            )
        elif grid.widths[position.number] not in (expected, usual):
            grid.report.note("not as many cells as the header; check that none slipped", position)
    grid.report.raise_faults()
    return too_wide
