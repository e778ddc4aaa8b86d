"""A file to read, with what its owner says about it, and its text."""

import codecs
import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from tripsmith.errors import RequestError
from tripsmith.files.limits import MAX_FILE_BYTES, TOO_LARGE
from tripsmith.files.report import USE_ANOTHER, FileError, Report, quote
from tripsmith.request.strict_json import parse_json

DECIMAL_MARKS = {"point": ".", "comma": ","}
BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
CHARSETS = (
    *("ascii", "utf-8", "utf-16-le", "utf-16-be", "mac-roman", "cp850", "cp874", "cp932", "cp949"),
    *("gb18030", "big5hkscs", *(f"cp{page}" for page in range(1250, 1258))),
)
# Python's other codecs, such as punycode and zlib, are no file's encoding.
CHARSET_NAMES = re.compile(r"ascii|utf-[138]|cp|iso|mac|koi|euc|gb|big5|shift|tis|johab")
FENCE = re.compile(r"(\s*)```\w*")
REFUSED = {
    (b"\x1f\x8b", b"BZh9", b"\xfd7zXZ", b"7z\xbc\xaf", b"Rar!\x1a", b"\x28\xb5\x2f\xfd"): (
        "is compressed; unpack it first"
    ),
    (b"\xd0\xcf\x11\xe0",): "is an old .xls workbook, or has a password; save it as plain .xlsx",
    (b"%PDF-", b"\x89PNG", b"\xff\xd8\xff"): f"is a PDF or a picture; {USE_ANOTHER}",
}


@dataclass(frozen=True)
class Hints:
    """Settles what a file leaves open. `decimal` is a key of DECIMAL_MARKS.

    With `skip_invalid`, an ambiguous cell is left blank and such a row out, each with a note.
    """

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    skip_invalid: bool = False
    match: str | None = None
    """The region in which rows with no position will be looked for."""


@dataclass(frozen=True)
class Source:
    """`name` is only for messages: the content alone decides the format."""

    name: str
    data: bytes

    @classmethod
    def from_path(cls, path: Path, name: str) -> "Source":
        try:
            with path.open("rb") as file:
                return cls(name, file.read(MAX_FILE_BYTES + 1))
        except OSError as error:
            raise FileError.about(name, f"cannot be read: {error.strerror}") from None

    def admitted(self, hints: Hints) -> Report:
        """Refuses what is too large, empty or of another kind."""
        report = Report(self.name, hints.skip_invalid)
        if len(self.data) > MAX_FILE_BYTES or not self.data.strip():
            raise report.refusal(TOO_LARGE if self.data.strip() else "is empty")
        for marks, cause in REFUSED.items():
            if self.data.startswith(marks):
                raise report.refusal(cause)
        return report


def is_charset(name: str) -> bool:
    try:
        return bool(CHARSET_NAMES.match(codecs.lookup(name).name))
    except (LookupError, ValueError):
        return False


def decode(data: bytes, report: Report, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`, since one option serves several files."""
    if encoding and not is_charset(encoding):
        raise report.refusal(f"{quote(encoding)} is not an encoding; try one like windows-1252")
    stated = json.detect_encoding(data) if data.startswith(BYTE_ORDER_MARKS) else encoding
    if (found := stated or _detected(data)) is None:
        raise report.refusal(f"is not text; {USE_ANOTHER}")
    try:
        text = data.decode(found).lstrip("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise report.refusal(f"line {line} is not {found} text; save it as UTF-8") from None
    if not stated and not found.startswith(("utf", "ascii")):
        cells = (cell for cell in re.split(r'[,;"<>\t\r\n]', text) if not cell.isascii())
        report.note(
            f"not UTF-8, so read as {found}, which gives {quote(next(cells, ''))}; "
            "if that is wrong, save it as UTF-8 or set the encoding option"
        )
    # Text copied from a chat or a README comes in a code fence. Its line breaks stay, for counting.
    if (opening := FENCE.match(text)) and text.rstrip().endswith("```"):
        return opening[1] + text.rstrip()[opening.end() : -3]
    return text


def read_json(source: Source, hints: Hints) -> Any:
    """A request. JSON is in Unicode, unless the hints say otherwise."""
    report = source.admitted(hints)
    return parsed(
        decode(source.data, report, hints.encoding or json.detect_encoding(source.data)), report
    )


def parsed(text: str, report: Report, takes_nan: bool = False) -> Any:
    try:
        return parse_json(text.encode(errors="replace"), takes_nan)
    except RequestError as error:
        raise report.refusal(str(error)) from None


def _detected(data: bytes) -> str | None:
    from chardet import detect  # With its models it takes 25 MB, which most processes never need.

    found = detect(data, max_bytes=MAX_FILE_BYTES, include_encodings=CHARSETS, compat_names=False)
    return found["encoding"]
