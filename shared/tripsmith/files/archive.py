"""Zip files (xlsx and KMZ), opened within limits."""

import io
import zipfile
import zlib

from tripsmith.files.limits import MAX_ARCHIVE_MEMBERS, MAX_FILE_BYTES, TOO_LARGE
from tripsmith.files.report import Report

PICTURES = (".png", ".jpg", ".jpeg", ".gif", ".bmp", ".tif", ".tiff", ".emf", ".wmf", ".webp")
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)


def unpack(data: bytes, report: Report) -> dict[str, bytes]:
    """Every member but the pictures. An archive inside it is never opened."""
    if data.count(b"PK\x01\x02") > MAX_ARCHIVE_MEMBERS:
        raise report.refusal(f"holds more files than the limit of {MAX_ARCHIVE_MEMBERS:,}")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = [each for each in archive.infolist() if _is_content(each.filename)]
            if cause := _objection(members):
                refusal = report.refusal(cause)
            else:
                return {member.filename: _read(archive, member) for member in members}
    except DAMAGE:
        refusal = report.refusal("is a damaged or incomplete zip file; save or download it again")
    raise refusal


def _is_content(name: str) -> bool:
    return not name.lower().endswith(PICTURES) and not name.startswith("__MACOSX/")


def _objection(members: list[zipfile.ZipInfo]) -> str | None:
    if sum(member.file_size for member in members) > MAX_FILE_BYTES:
        return f"once unpacked it {TOO_LARGE}; save only the places, as CSV"
    if any(member.flag_bits & 1 for member in members):
        return "is protected by a password; save it without one"
    if {member.compress_type for member in members} - {zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED}:
        return "is compressed in a way that xlsx and KMZ files are not; unpack it first"
    return None


def _read(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    # Asking for the declared size bounds the work even when that size is a lie.
    with archive.open(member) as file:
        return file.read(member.file_size)
