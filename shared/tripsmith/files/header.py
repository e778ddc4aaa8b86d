"""Finds the header among a grid's rows, and the rows that are not places."""

import re
from itertools import filterfalse, islice, pairwise, takewhile
from statistics import mode

from tripsmith.files.columns import (
    LOCATION_FIELDS,
    PATTERN_RANK,
    field_of,
    header_merit,
    known_fields,
    recognise,
)
from tripsmith.files.limits import MAX_ROWS, MAX_VALUE_CHARACTERS, TOO_MANY_ROWS
from tripsmith.files.lines import with_times
from tripsmith.files.moments import names_a_day
from tripsmith.files.report import Position, Report
from tripsmith.files.table import (
    SECTION,
    Cell,
    Cells,
    Grid,
    Row,
    Table,
    is_blank,
    plain_or_empty,
    shown,
)
from tripsmith.limits import MAX_DAYS

SEARCHED_ROWS = 30
TOTAL = re.compile(r"((grand |sub ?)?totals?|sum|summe|gesamt|totale|jumlah|average):?")
RULE = re.compile(r"(:?-{2,}:?|:-+:?|-:)?")  # Under the header of a Markdown table.
LINKS = ("hyperlink", "second link")
MOST_HEADINGS = 1_000
LONGEST_ACRONYM = 6
DECORATION = "#*=-_: "
HEADING = re.compile(
    r"(?i)^(#+ |\*\*|==|--)|:$|^(museums|sights|food|restaurants|cafes|bars|parks|shopping|hotels)$"
)
BULLET = re.compile(r"^\s*([-*•]|\d+[.)])\s+(\[.\]\s+)?")
MARKDOWN_LINK = re.compile(r"(?s)\s*\[(?>(.{1,2000}?)\]\()(https?://.+)\)\s*")
PARTS_OF_DAY = ("morning", "lunch", "afternoon", "dinner", "evening")
UNIT = re.compile(r"[(\[]?([a-z°$€£¥%/:.-]{1,10}|\d-\d+)[)\]]?")


def header_index(grid: Grid) -> int | None:
    """The first of the rows that name the most fields. Far down, one field is only a name."""
    rows = [cells for _, cells in grid.rows[:SEARCHED_ROWS]]
    merits = [
        header_merit(cells) if n < 2 or len(known_fields(cells)) > 1 else (0, 0)
        for n, cells in enumerate(rows)
    ]
    if len(rows) > 1 and names_a_day(_lone(rows[0])):  # Friday heads a list, not a column.
        merits[0] = (0, 0)
    if any(map(any, merits)):
        return merits.index(max(merits))
    # In another language, it is a row of words above numbers.
    first, *others = [sum(bool(re.match(r"-?\d", shown(c))) for c in cells) for cells in rows] or [
        0
    ]
    return 0 if others and len(rows[0]) > 2 and not first and min(others) > 1 else None


def table_of(grid: Grid) -> Table:
    report = grid.report
    if not grid.rows:
        raise report.refusal("is empty")
    if by_day := _from_calendar(grid):
        return Table.of_rows(report, by_day)
    if (index := header_index(grid)) is None:
        header, body = _made_up_header(grid), grid.rows
    else:
        header, body = grid.rows[index][1], grid.rows[index + 1 :]
        is_headed = index > 0 and names_a_day(_lone(grid.rows[index - 1][1]))
        body = grid.rows[index - is_headed : index] + body
        note_titles(grid, index - is_headed)
    names = [_name(cell) for cell in header]
    body = [row for row in body if not all(RULE.fullmatch(shown(c or "")) for c in row[1][::-1])]
    if body and _is_units(body[0][1], names):
        (number, units), *body = body
        report.note("read as the units of the columns", Position("row", number))
        for column, unit in enumerate(map(_name, units)):
            names[column] += f" ({unit.strip('()[]')})" if unit and names[column] else ""
    names = _distinct(names, max((len(cells) for _, cells in body), default=0))
    rows: list[Row] = []
    section, headings = grid.title, _headings(body, names)
    for number, cells in body:
        position = Position("row", number)
        if number in headings:
            section = headings[number]
            report.left_out("a heading, so read as the day or the tag of the rows below", position)
        elif cells == header or _is_total(cells, names, number == body[-1][0] and len(rows) > 1):
            report.left_out("a total or a repeated header, so not a place", position)
        else:
            filled = {n: cell for n, cell in zip(names, cells, strict=False) if not is_blank(cell)}
            filled |= {SECTION: section} if section else {}
            rows.append(Row(position, _with_links(with_times(filled) if index is None else filled)))
    if len(rows) > MAX_ROWS:
        raise report.refusal(TOO_MANY_ROWS)
    too_wide = set() if index is None else _check_widths(grid, grid.rows[index][0], rows)
    _fill_days_down(rows, names, report)
    added = [
        each
        for each in (SECTION, "time", "duration", *LINKS)
        if any(each in row.cells for row in rows)
    ]
    columns = list(dict.fromkeys(names + added))
    return Table(report, columns, [row for row in rows if row.position not in too_wide])


def note_titles(grid: Grid, index: int) -> None:
    for number, _ in grid.rows[:index]:
        grid.report.left_out("above the header, so not read", Position("row", number))


def _from_calendar(grid: Grid) -> list[Row]:
    """With a column for each day, or for each part of the day, every cell is a place."""
    (_, header), *body = grid.rows
    if known_fields(header) & {"name", "id", *LOCATION_FIELDS} or len(header) > MAX_DAYS:
        return []
    slots = [
        n for n, c in enumerate(header) if plain_or_empty(c) in PARTS_OF_DAY or names_a_day(c or "")
    ]
    if len(slots) < max(2, len(header) - 2):
        return []
    return [
        Row(
            Position("row", number),
            {"name": cells[n], SECTION: _slot([*cells[: slots[0]], header[n]])},
        )
        for n in slots
        for number, cells in body
        if n < len(cells) and not is_blank(cells[n])
    ]


def _slot(labels: list[Cell]) -> str:
    return ", ".join(re.sub(r"^(?=\d+$)", "day ", shown(each)) for each in labels if each)


def _made_up_header(grid: Grid) -> list[Cell]:
    """A bare list: a name on each line, and perhaps degrees and a remark."""
    grid.report.note("has no header, so each line was read as a name, and then any lat and lon")
    last = list(map(plain_or_empty, grid.rows[-1][1]))
    degrees = [n for n, text in enumerate(last) if re.fullmatch(r"-?\d{1,3}[.,]\d+", text)]
    words = [n for n, text in enumerate(last) if any(map(str.isalpha, text))]
    fields = dict(zip(words, ("name", "note"), strict=False))
    fields |= dict(zip(degrees, ("lat", "lon"), strict=False)) if len(degrees) > 1 else {}
    for _, cells in grid.rows:
        cells[0] = BULLET.sub("", cells[0]) if type(cells[0]) is str else cells[0]
    return [fields.get(n, "") for n in range(len(last))]


def _lone(cells: list[Cell]) -> Cell:
    filled = filterfalse(is_blank, cells)
    first = next(filled, "")
    return first if next(filled, None) is None else ""


def _headings(body: list[tuple[int, list[Cell]]], names: list[str]) -> dict[int, str]:
    """Lone cells that name a day or a kind of place, or are set off from the names."""
    lone = {number: (cells, text) for number, cells in body if (text := shown(_lone(cells)))}
    has_names = any(_under(("name",), cells, names) for _, cells in body[:SEARCHED_ROWS])
    is_shouted = sum(text.isupper() for _, text in lone.values()) > len(body) / 2
    return {
        number: text.strip(DECORATION)
        for number, (cells, text) in islice(lone.items(), MOST_HEADINGS)
        if not TOTAL.fullmatch(text.lower())
        and (
            HEADING.search(text)
            or (has_names and not _under(("name", "id", *LOCATION_FIELDS), cells, names))
            or (text.isupper() and len(text) > LONGEST_ACRONYM and not is_shouted)
            or names_a_day(text)
        )
    }


def _with_links(cells: Cells) -> Cells:
    """A hyperlink fills its cell if that is for links."""
    for name, cell in list(cells.items()):
        if isinstance(cell, str) and "](" in cell and (link := MARKDOWN_LINK.fullmatch(cell)):
            cells[name] = link[1]
            cells[name if field_of(name) == "url" else LINKS[LINKS[0] in cells]] = link[2]
    return cells


def _fill_days_down(rows: list[Row], names: list[str], report: Report) -> None:
    """Left of the names, a day is often written only on its first row."""
    for name in takewhile(lambda each: field_of(each) != "name", names):
        days = [str(row.cells[name]) for row in rows if name in row.cells]
        is_day = field_of(name) in ("day", "date")
        if is_day and rows and name in rows[0].cells and len(set(days)) == len(days):
            for above, row in pairwise(rows):
                if name not in row.cells:
                    row.cells[name] = above.cells[name]
                    report.note("blank, so as in the row above", row.position, name)


def _name(cell: Cell) -> str:
    text = MARKDOWN_LINK.sub(r"\1", shown(cell)) if plain_or_empty(cell) else ""
    return text[: MAX_VALUE_CHARACTERS // 2].strip()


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


def _is_total(cells: list[Cell], names: list[str], is_last: bool) -> bool:
    """A filling station named Total has a name and a location, and other rows below it."""
    text = plain_or_empty(next(filterfalse(is_blank, cells)))
    if not TOTAL.fullmatch(text):
        return False
    return is_last or not (
        _under(("name",), cells, names) and _under(LOCATION_FIELDS, cells, names)
    )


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
