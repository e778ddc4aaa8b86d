"""Zip files (xlsx and KMZ), opened within limits."""

import io
import zipfile
import zlib

from tripsmith.files.limits import MAX_ARCHIVE_MEMBERS, MAX_FILE_BYTES, TOO_LARGE
from tripsmith.files.report import FileError, Report

PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".emf", ".wmf", ".webp")
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


def unpack(data: bytes, report: Report) -> dict[str, bytes]:
    """Every member but the pictures. An archive inside it is never opened."""
    if data.count(b"PK\x01\x02") > MAX_ARCHIVE_MEMBERS:
        raise report.refusal(f"holds more files than the limit of {MAX_ARCHIVE_MEMBERS:,}")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [each for each in archive.infolist() if _is_content(each.filename)]
            _check(members, report)
            # Asking for the declared size bounds the work even when that size is a lie.
            return {each.filename: archive.open(each).read(each.file_size) for each in members}
    except FileError:
        raise
    except DAMAGE:
        cause = "is a damaged or incomplete zip file; save or download it again"
        raise report.refusal(cause) from None


def _is_content(name: str) -> bool:
    return not name.lower().endswith(PICTURES) and not name.startswith("__MACOSX/")


def _check(members: list[zipfile.ZipInfo], report: Report) -> None:
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        raise report.refusal(f"once unpacked it {TOO_LARGE}; save only the places, as CSV")
    if any(member.flag_bits & 1 for member in members):
        raise report.refusal("is protected by a password; save it without one")
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        raise report.refusal("is compressed as xlsx and KMZ files are not; unpack it first")
