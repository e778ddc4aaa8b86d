"""The files of a feed, which is a zip file or a folder, opened within limits."""

import codecs
import io
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath
from typing import cast

from tripsmith.files.archive import DAMAGE
from tripsmith.files.report import FileError
from tripsmith.text import listed

MAX_FILE_BYTES = 4 * 2**30
MAX_MEMBERS = 2_000
MAX_PACKING_RATIO = 200
"""Timetables shrink 5 to 30 times."""
MAX_LINE_BYTES = 2**20

_REQUIRED = ("agency.txt", "stops.txt", "routes.txt", "trips.txt", "stop_times.txt")
_CALENDARS = ("calendar.txt", "calendar_dates.txt")
_OPTIONAL = ("frequencies.txt", "transfers.txt", "shapes.txt", "pathways.txt", "feed_info.txt")
_READ = (*_REQUIRED, *_CALENDARS, *_OPTIONAL)
_DAMAGED = "is damaged or incomplete; download it again"


class Archive:
    """Raises FileError for whatever is wrong with a feed that shows without unpacking it."""

    def __init__(self, path: Path) -> None:
        self.name, self._path = path.name, path
        self._members = self._locate(self._in_folder() if path.is_dir() else self._in_zip())

    def __contains__(self, file: str) -> bool:
        return file in self._members

    def refusal(self, cause: str, *where: str) -> FileError:
        return FileError.about(", ".join([self.name, *where]), cause)

    def lines(self, file: str) -> Iterator[str]:
        """Bytes that are not UTF-8 come as surrogates, so that their row can be named."""
        try:
            root = self._path if self._path.is_dir() else zipfile.Path(self._path)
            with cast(io.BufferedReader, (root / self._members[file]).open("rb")) as raw:
                is_wide = raw.peek(2)[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)
                encoding = "utf-16" if is_wide else "utf-8-sig"
                with io.TextIOWrapper(raw, encoding, "surrogateescape", newline="") as text:
                    while 0 < len(line := text.readline(MAX_LINE_BYTES)) < MAX_LINE_BYTES:
                        yield line
        except DAMAGE:
            raise self.refusal(_DAMAGED, file) from None
        if line:
            raise self.refusal(f"has a line of over {MAX_LINE_BYTES // 2**20} MB", file)

    def _in_folder(self) -> dict[str, int]:
        return {path.name: path.stat().st_size for path in self._path.iterdir() if path.is_file()}

    def _in_zip(self) -> dict[str, int]:
        try:
            with zipfile.ZipFile(self._path) as archive:
                members = archive.infolist()
        except (FileNotFoundError, PermissionError) as error:
            raise self.refusal(f"cannot be read ({error.strerror})") from None
        except DAMAGE:
            raise self.refusal(f"is not a zip file, or {_DAMAGED}") from None
        if len(members) > MAX_MEMBERS:
            raise self.refusal(f"holds more files than the limit of {MAX_MEMBERS:,}")
        for member in members:
            if _file_name(member.filename) in _READ and (cause := _objection(member)):
                raise self.refusal(cause, member.filename)
        return {member.filename: member.file_size for member in members}

    def _locate(self, sizes: dict[str, int]) -> dict[str, str]:
        """The feed may lie in any folder of the archive, if there is only one."""
        names = [name for name in sizes if not name.startswith("__MACOSX/")]
        folders = {_folder(name) for name in names if _file_name(name) in _REQUIRED}
        if len(folders) > 1 and "." not in folders:
            which = listed(sorted(folders))
            raise self.refusal(f"holds several feeds ({which}); unpack it and give each folder")
        if not folders and any(name.lower().endswith(".zip") for name in names):
            raise self.refusal("holds other zip files and no feed; unpack it and give those")
        folder = "." if "." in folders else next(iter(folders), ".")
        members = {_file_name(name): name for name in names if _folder(name) == folder}
        missing = [file for file in _REQUIRED if file not in members]
        if not members.keys() & _CALENDARS:
            missing.append(" or ".join(_CALENDARS))
        if missing:
            raise self.refusal(f"is not a whole GTFS feed: it lacks {listed(missing)}")
        for file in _READ:
            if file in members and sizes[members[file]] > MAX_FILE_BYTES:
                raise self.refusal(f"is over the limit of {MAX_FILE_BYTES // 2**30} GB", file)
        return members


def _file_name(member: str) -> str:
    return PurePosixPath(member.replace("\\", "/")).name.lower()


def _folder(member: str) -> str:
    return str(PurePosixPath(member.replace("\\", "/")).parent)


def _objection(member: zipfile.ZipInfo) -> str | None:
    if member.flag_bits & 1:
        return "is protected by a password"
    # `zipfile` stops at the declared size for these two alone.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "is compressed in an unusual way; unpack the feed and give its folder"
    if member.file_size > max(member.compress_size * MAX_PACKING_RATIO, 8 * 2**20):
        return (
            f"would unpack to {member.file_size // 2**20:,} MB, over {MAX_PACKING_RATIO} times "
            "its size, which no timetable does"
        )
    return None
