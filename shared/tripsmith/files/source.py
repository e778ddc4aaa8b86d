"""A file to read, with what its owner says about it."""

import codecs
import re
from dataclasses import dataclass
from pathlib import Path

import chardet

from tripsmith.files.limits import MAX_FILE_BYTES
from tripsmith.files.report import USE_ANOTHER, FileError, Report, quote

DECIMAL_MARKS = {"point": ".", "comma": ","}
BYTE_ORDER_MARKS = (codecs.BOM_UTF8, codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)
CHARSETS = (
    *("ascii", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "mac-roman"),
    *("cp850", "cp874", "cp932", "cp949", "gb18030", "big5hkscs"),
    *(f"cp{page}" for page in range(1250, 1258)),
)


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


def is_charset(name: str) -> bool:
    """Python's other codecs, such as punycode and zlib, are no file's encoding."""
    try:
        own = codecs.lookup(name).name
        return bool(chardet.detect(b"", include_encodings=[own], empty_input_encoding=own))
    except (LookupError, ValueError):
        return False


def decode(data: bytes, report: Report, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`, since one option serves several files."""
    if encoding and not is_charset(encoding):
        raise report.refusal(f"{quote(encoding)} is not an encoding; try one like windows-1252")
    found = encoding
    if not found or data.startswith(BYTE_ORDER_MARKS):
        found = chardet.detect(
            data, max_bytes=MAX_FILE_BYTES, include_encodings=CHARSETS, compat_names=False
        )["encoding"]
    if found is None:
        raise report.refusal(f"is not text; {USE_ANOTHER}")
    try:
        text = data.decode(found)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise report.refusal(f"line {line} is not {found} text; save it as UTF-8") from None
    if found != encoding and not found.startswith(("utf", "ascii")):
        cells = (cell for cell in re.split(r'[,;"<>\t\r\n]', text) if not cell.isascii())
        report.note(
            f"not UTF-8, so read as {found}, which gives {quote(next(cells, ''))}; "
            "if that is wrong, save it as UTF-8 or set the encoding option"
        )
    return text.lstrip("\ufeff")
