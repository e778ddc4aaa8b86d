"""A file to read, with what its owner says about it."""

from dataclasses import dataclass
from pathlib import Path

from tripsmith.files.limits import MAX_FILE_BYTES
from tripsmith.files.report import FileError

DECIMAL_MARKS = {"point": ".", "comma": ","}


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
