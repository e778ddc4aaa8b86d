"""Excel workbooks, with what Excel did to typed values undone where that is safe.

openpyxl's own reader takes two slow passes to give values, formulas and links, and has no limits.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import product
from posixpath import dirname, join, normpath
from xml.etree.ElementTree import Element

from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format, is_timedelta_format
from openpyxl.utils.cell import column_index_from_string
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.worksheet.cell_range import CellRange

from tripsmith.files.limits import MAX_CELLS, MAX_SHEETS
from tripsmith.files.markup import check_elements, read_xml
from tripsmith.files.report import FileError, Report, quote
from tripsmith.files.table import Cell, Grid, Unreadable, is_blank

HYPERLINK = re.compile(r'(?i)HYPERLINK\("(http[^"]+)"(?: ?[,;] ?"([^"]*)")?')
NO_SAVED_VALUE = Unreadable(
    "holds a formula with no saved value; open the file in a spreadsheet program and save it"
)


class Workbook:
    """The visible sheets, read when asked for. A link becomes one in Markdown's form."""

    def __init__(self, members: dict[str, bytes], report: Report) -> None:
        check_elements([each for name, each in members.items() if name.endswith("ml")], report)
        self._members, self._report, self._cells_left = members, report, MAX_CELLS
        with self._damage():
            book, parts = self._part("xl/workbook.xml"), self._related("xl/workbook.xml")
            self._paths = {
                sheet.attrib["name"]: normpath(join("/xl", _target(sheet, parts)))[1:]
                for sheet in book.iter("sheet")
                if sheet.get("state", "visible") == "visible"
            }
            if not 0 < len(self._paths) <= MAX_SHEETS:
                raise report.refusal(f"cannot be read as an xlsx of 1 to {MAX_SHEETS} sheets")
            self._strings = list(map(_text, self._part("xl/sharedStrings.xml")))
            styles = self._part("xl/styles.xml")
            own = {int(e.attrib["numFmtId"]): e.get("formatCode") for e in styles.iter("numFmt")}
            codes = BUILTIN_FORMATS | own
            used = (codes.get(int(xf.get("numFmtId", 0))) for xf in styles.iterfind("cellXfs/xf"))
            self._dates = {str(n): code for n, code in enumerate(used) if is_date_format(code)}
        is_mac = any(each.get("date1904") in ("1", "true") for each in book.iter("workbookPr"))
        self._epoch = MAC_EPOCH if is_mac else WINDOWS_EPOCH
        self.titles = list(self._paths)

    def grid(self, title: str) -> Grid:
        report = self._report.of_part(f", sheet {quote(title)}" if self.titles[1:] else "")
        with self._damage():
            sheet, targets = self._part(self._paths[title]), self._related(self._paths[title])
            links = {
                e.attrib["ref"].split(":")[0]: _target(e, targets) for e in sheet.iter("hyperlink")
            }
            rows: dict[int, dict[int, Cell]] = defaultdict(dict)
            number = 0
            for row in sheet.iter("row"):
                number, column = int(row.get("r", number + 1)), 0
                for cell in row:
                    letters = (ref := cell.get("r", "")).rstrip("0123456789")
                    column = column_index_from_string(letters) if letters else column + 1
                    if len(cell) and not is_blank(value := self._value(cell, links.get(ref, ""))):
                        rows[number][column] = value
            for merged in sheet.iter("mergeCell"):
                self._fill(rows, CellRange(merged.attrib["ref"]))
        self._spend(sum(map(max, rows.values())))
        lists = ((n, list(map(rows[n].get, range(1, max(rows[n]) + 1)))) for n in sorted(rows))
        return Grid.of_rows(report, lists)

    def _value(self, cell: Element, link: str) -> Cell:
        kind, text, formula = cell.get("t", "n"), cell.findtext("v"), cell.findtext("f")
        if formula and (call := HYPERLINK.match(formula)):
            return f"[{text or call[2] or call[1]}]({call[1]})"
        if kind == "inlineStr" or (kind == "s" and text):
            text = self._strings[int(text or 0)] if kind == "s" else _text(cell[-1])
            return f"[{text}]({link})" if link.startswith("http") else text
        if not text:  # A formula whose result is "" is saved as a string with no value.
            return NO_SAVED_VALUE if formula is not None and kind != "str" else None
        if kind == "e":
            return Unreadable(f"holds the spreadsheet error {text}", text)
        if kind != "n":
            return text == "1" if kind == "b" else text
        number = int(text) if text.isdecimal() else float(text)
        code = self._dates.get(cell.get("s", "0"))
        return self._moment(number, code) if code and 0 <= number < 1e6 else number

    def _moment(self, days: float, code: str) -> Cell:
        if days < 1 or is_timedelta_format(code):
            minutes, seconds = divmod(round(days * 86_400), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
        shown = f"{from_excel(days, self._epoch):%Y-%m-%d %H:%M:%S}".removesuffix(" 00:00:00")
        cause = "if the spreadsheet made that out of what was typed, format the column as text"
        return Unreadable(f"holds the date {shown[:10]}; {cause} and type it again", shown)

    def _fill(self, rows: dict[int, dict[int, Cell]], merged: CellRange) -> None:
        """Its value is saved only in its first corner. Alone in its row, it is a heading."""
        left, top, right, bottom = merged.bounds
        if left in rows.get(top, ()) and len(rows[top]) > 1:
            self._spend((right - left + 1) * (bottom - top + 1))
            for number, column in product(range(top, bottom + 1), range(left, right + 1)):
                if number in rows:
                    rows[number].setdefault(column, rows[top][left])

    def _spend(self, cells: int) -> None:
        self._cells_left -= cells
        if self._cells_left < 0:
            raise self._report.refusal(f"has more cells than the limit of {MAX_CELLS:,}")

    def _part(self, path: str) -> Element:
        return read_xml(self._members.get(path, b"<missing/>"), self._report)

    def _related(self, path: str) -> dict[str | None, str]:
        listed = self._part(f"{dirname(path)}/_rels/{path.rpartition('/')[2]}.rels")
        return {each.get("Id"): each.get("Target", "") for each in listed}

    @contextmanager
    def _damage(self) -> Iterator[None]:
        try:
            yield
        except (LookupError, ValueError, TypeError) as error:
            cause = "cannot be read as an xlsx workbook; save it again, or as CSV"
            raise error if isinstance(error, FileError) else self._report.refusal(cause) from None


def _target(element: Element, targets: dict[str | None, str]) -> str:
    return next((targets.get(id_, "") for key, id_ in element.items() if key.endswith(":id")), "")


def _text(string: Element) -> str:
    """Without the readings that Japanese has beside it, and with line breaks as they are typed."""
    runs = (
        part.text if part.tag == "t" else part.findtext("t") for part in string if part.tag != "rPh"
    )
    return "".join(filter(None, runs)).replace("_x000D_", "")
