"""A file to read, with what its owner says about it."""

import re
from dataclasses import dataclass
from pathlib import Path

import chardet

from tripsmith.files.limits import MAX_FILE_BYTES
from tripsmith.files.report import USE_ANOTHER, FileError, Report, quote

DECIMAL_MARKS = {"point": ".", "comma": ","}
MARKED = ("utf-8-sig", "utf-16", "utf-32")
UNMARKED = (
    *("ascii", "utf-8", "utf-16-le", "utf-16-be", "mac-roman", "cp850", "cp874", "cp932", "cp949"),
    *("gb18030", "big5hkscs", *(f"cp{page}" for page in range(1250, 1258))),
)


@dataclass(frozen=True)
class Hints:
    """Settles what a file leaves open. `decimal` is a key of DECIMAL_MARKS.

    With `skip_invalid`, a bad cell is left blank and a bad row left out, each with a note.
    """

    encoding: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    skip_invalid: bool = False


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
    try:
        return bool(chardet.detect(b"", include_encodings=[name], empty_input_encoding=name))
    except ValueError:
        return False


def decode(data: bytes, report: Report, encoding: str | None = None) -> str:
    """A byte-order mark outranks `encoding`, since one option serves several files."""
    if encoding and not is_charset(encoding):
        raise report.refusal(f"{quote(encoding)} is not an encoding; try one like windows-1252")
    found = chardet.detect(
        data,
        max_bytes=MAX_FILE_BYTES,
        include_encodings=[*MARKED, *([encoding] if encoding else UNMARKED)],
        no_match_encoding=encoding or "utf-8",
        compat_names=False,
    )["encoding"]
    if found is None:
        raise report.refusal(f"is not text; {USE_ANOTHER}")
    try:
        text = data.decode(found)
    except UnicodeDecodeError as error:
        line = data[: error.start].count(b"\n") + 1
        raise report.refusal(f"line {line} is not {found} text; save it as UTF-8") from None
    if not encoding and not found.startswith(("utf", "ascii")):
        cells = (cell for cell in re.split(r'[,;"<>\t\r\n]', text) if not cell.isascii())
        report.note(
            f"not UTF-8, so read as {found}, which gives {quote(next(cells, ''))}; "
            "if that is wrong, save it as UTF-8 or set the encoding option"
        )
    return text.lstrip("\ufeff")
