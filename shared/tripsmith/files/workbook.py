"""Excel workbooks, with what Excel did to typed values undone where that is safe."""

import datetime
import io
import re
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree.ElementTree import Element

from tripsmith.files.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, TOO_MANY_COLUMNS, TOO_MANY_ROWS
from tripsmith.files.markup import XmlReader
from tripsmith.files.report import FileError, Report, quote
from tripsmith.files.table import Cell, Grid, Linked, Unreadable, is_blank

CONTENT_TYPES = "[Content_Types].xml"
MAX_SHEETS = 100
LAST_EXCEL_ROW = 1_048_576
HYPERLINK = re.compile(r'(?i)=HYPERLINK\("([^"]+)"(?: ?[,;] ?"([^"]*)")?')
NO_SAVED_VALUE = Unreadable(
    "holds a formula with no saved value; open the file in a spreadsheet program and save it"
)


class Workbook:
    """The visible sheets, read when asked for."""

    def __init__(self, members: dict[str, bytes], report: Report) -> None:
        import openpyxl  # Slow to load, and most files are not workbooks.

        self._report = report
        self._cells_left = MAX_CELLS
        package, self._parts = _repack(members, report)
        try:
            # A cell has a formula or a value to openpyxl, never both, so the book is opened twice.
            self._values, self._formulas = (
                openpyxl.load_workbook(
                    io.BytesIO(package), read_only=True, data_only=data_only, keep_links=False
                )
                for data_only in (True, False)
            )
        except Exception:  # openpyxl has no error type of its own for a malformed part.
            raise self._damage() from None
        sheets = self._values.worksheets
        if len(sheets) > MAX_SHEETS:
            raise report.refusal(f"has more sheets than the limit of {MAX_SHEETS}")
        self.titles: list[str] = [each.title for each in sheets if each.sheet_state == "visible"]

    def grid(self, title: str) -> Grid:
        from openpyxl.worksheet.cell_range import CellRange

        sheet = f", sheet {quote(title)}" if len(self.titles) > 1 else ""
        report = Report(self._report.name + sheet, self._report.skips_invalid)
        rows = []
        # In its read-only mode, openpyxl tells not of merged cells, links or a sheet's file.
        path = getattr(self._values[title], "_worksheet_path", "")
        try:
            ranges = self._parts.get(path, ())
            for row in self._rows(title, self._links(path)):
                rows.append(row)
                if len(rows) > 2 * MAX_ROWS:
                    raise report.refusal(TOO_MANY_ROWS)
            merged = [
                CellRange(each.get("ref", "")).bounds for each in ranges if each.tag == "mergeCell"
            ]
        except FileError:
            raise
        except Exception:
            raise self._damage() from None
        return Grid(report, rows, merged=merged)

    def _links(self, path: str) -> dict[str, str]:
        """By cell, such as B7."""
        related = self._parts.get("{}/_rels/{}.rels".format(*path.rsplit("/", 1)), ())
        targets = {each.get("Id"): each.get("Target", "") for each in related}
        return {
            each.get("ref", "").partition(":")[0]: targets[value]
            for each in self._parts.get(path, ())
            for key, value in each.items()
            if key.endswith(":id") and value in targets
        }

    def _rows(self, title: str, links: dict[str, str]) -> Iterator[tuple[int, list[Cell]]]:
        sheets: list[Any] = [self._values[title], self._formulas[title]]
        for sheet in sheets:
            sheet.reset_dimensions()  # Many programs write a wrong size, which would cut rows off.
        for number, (values, formulas) in enumerate(zip(*sheets, strict=True), 1):
            self._cells_left -= max(len(values), 1)
            if self._cells_left < 0 or number > LAST_EXCEL_ROW:
                raise self._report.refusal(f"has more cells than the limit of {MAX_CELLS:,}")
            cells = list(map(partial(_linked, links), values, formulas))
            while cells and is_blank(cells[-1]):
                cells.pop()
            if len(cells) > MAX_COLUMNS:
                raise self._report.refusal(TOO_MANY_COLUMNS)
            if cells:
                yield number, cells

    def _damage(self) -> FileError:
        return self._report.refusal("cannot be read as an xlsx workbook; save it again, or as CSV")


def _repack(members: dict[str, bytes], report: Report) -> tuple[bytes, dict[str, Element]]:
    """The parts whose size and nesting have been checked, and the merges and links in each."""
    xml = XmlReader(report)
    package, parts = io.BytesIO(), {}
    with zipfile.ZipFile(package, "w") as archive:
        for name, content in members.items():
            if name.lower().endswith((".xml", ".rels")):
                parts[name] = xml.read(content, ("mergeCell", "hyperlink", "Relationship"))
                archive.writestr(name, content)
    return package.getvalue(), parts


def _linked(links: dict[str, str], saved: Any, formula: Any) -> Cell:
    cell = _cell(saved, formula)
    call = HYPERLINK.match(str(formula.value)) if formula.data_type == "f" else None
    url = call[1] if call else links.get(getattr(saved, "coordinate", "") if links else "")
    if not url or not url.startswith("http"):
        return cell
    linked = Linked(cell if isinstance(cell, str) else (call and call[2]) or url)
    linked.url = url
    return linked if call or isinstance(cell, str) else cell


def _cell(saved: Any, formula: Any) -> Cell:
    value = saved.value
    if value is None:
        # A formula whose result is "" is saved as a string with no value.
        return NO_SAVED_VALUE if formula.data_type == "f" and saved.data_type != "str" else None
    if saved.data_type == "e":
        return Unreadable(f"holds the spreadsheet error {value}", value)
    if isinstance(value, datetime.time):
        value = datetime.datetime.combine(datetime.date.min, value) - datetime.datetime.min
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    if isinstance(value, datetime.date):
        return Unreadable(
            f"holds the date {value:%Y-%m-%d}; if the spreadsheet made that out of what was "
            "typed, format the column as text and type it again",
            f"{value:%Y-%m-%d %H:%M}".removesuffix(" 00:00"),
        )
    return value
