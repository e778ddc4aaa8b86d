"""CSV and TSV, whichever separator they use."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from tripsmith.files.columns import header_merit, known_fields
from tripsmith.files.limits import MAX_CELL_CHARACTERS, MAX_CELLS, TOO_MANY_ROWS
from tripsmith.files.report import Report
from tripsmith.files.table import Grid

SEPARATORS = "\t;,|"
SAMPLE_CHARACTERS = 100_000
SAMPLE_ROWS = 40
DECLARED_SEPARATOR = re.compile(r'"?sep=(.)"?[ \t;,]*(?=\n)', re.IGNORECASE)
EMPTY_ROWS = 100_000

csv.field_size_limit(max(csv.field_size_limit(), MAX_CELL_CHARACTERS))


def read_delimited(text: str, report: Report) -> Grid:
    text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    if declared := DECLARED_SEPARATOR.match(text):
        text = text[declared.end() :]
    is_declared = declared and declared[1] in SEPARATORS
    separator = declared[1] if declared and is_declared else _find_separator(text)
    # Spreadsheets leave rows of bare separators below the data, up to a million of them.
    end = text.find("\n", len(text.rstrip(f"\n {separator}")))
    text = text[:end] if end >= 0 else text
    if text.count(separator) > 2 * MAX_CELLS:
        raise report.refusal(f"has more cells than the limit of {MAX_CELLS:,}")
    widths: dict[int, int] = {}
    return replace(Grid.of_rows(report, _rows(text, separator, widths, report)), widths=widths)


def _rows(
    text: str, separator: str, widths: dict[int, int], report: Report
) -> Iterator[tuple[int, list[str]]]:
    header_width = 0
    for number, cells, record in _records(text, separator, report):
        # A spreadsheet that took each line for one cell has saved it in quotation marks.
        if header_width > 2 and len(cells) == 1 and record.startswith('"'):
            inner = next(_reader(io.StringIO(cells[0]), separator), [])
            cells = inner if len(inner) == header_width else cells
        # People type a space after a comma in words, and programs write none between cells.
        if separator == "," and len(cells) > header_width > 0:
            tight = next(_reader(io.StringIO(record.replace(", ", "\0")), separator))
            if len(tight) == header_width:
                cells = [each.replace("\0", ", ") for each in tight]
        width = len(cells)
        if not header_width and number <= SAMPLE_ROWS and len(known_fields(cells)) > 1:
            header_width = width
        while cells and not cells[-1].strip():
            cells.pop()
        if number > EMPTY_ROWS:
            raise report.refusal(TOO_MANY_ROWS)
        if cells:
            widths[number] = width
            yield number, cells


def _records(text: str, separator: str, report: Report) -> Iterator[tuple[int, list[str], str]]:
    """Rows numbered as a spreadsheet shows them, where a quoted line break starts no new row."""
    lines = io.StringIO(text)
    number, start = 1, 0
    try:
        for cells in _reader(lines, separator):
            record, start = text[start : lines.tell()], lines.tell()
            # An unclosed quote swallows the rows below it. Only strict reading notices, but it
            # also refuses a space after a closing quote, so it is kept for rows of several lines.
            if "\n" in record.rstrip("\n"):
                tidy = re.sub(rf'" +(?=[{separator}\n]|$)', '"', record)
                list(_reader(io.StringIO(tidy), separator, strict=True))
            yield number, cells, record
            number += 1
    except csv.Error as error:
        cause = 'opens a quotation mark (") that is not closed where its cell ends'
        if "field limit" in str(error):
            cause = f"has a cell longer than the limit of {MAX_CELL_CHARACTERS:,} characters"
        raise report.refusal(f"row {number} {cause}") from None


def _reader(lines: io.StringIO, separator: str, strict: bool = False) -> Iterator[list[str]]:
    return csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=strict)


def _find_separator(text: str) -> str:
    """The one that shows the most known headers, then the one that gives the most regular rows.

    csv.Sniffer is misled by titles and by decimal commas.
    """

    def merit(separator: str) -> tuple[tuple[int, int], int, int]:
        sample = io.StringIO(text[:SAMPLE_CHARACTERS].lstrip())
        rows = list(islice(_reader(sample, separator), SAMPLE_ROWS))
        headers = max((header_merit(row) for row in rows if len(row) > 1), default=(0, 0))
        widths = Counter(len(row) for row in rows if len(row) > 1)
        width, count = widths.most_common(1)[0] if widths else (0, 0)
        return headers, count, width

    best = max(SEPARATORS, key=merit)
    # In a bare list of names, a comma is part of one.
    is_list = (
        best == ","
        and not any(merit(best)[0])
        and not re.search(r',\S|,\s-?\d+\.\d|"', text[:SAMPLE_CHARACTERS])
    )
    return "\t" if is_list else best
