"""Changing a region's folder all at once, so that nobody ever sees half of one."""

import ctypes
import fcntl
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tripsmith.regions.region import RegionError
from tripsmith.text import quoted

_CURRENT_FOLDER = -100
_EXCHANGE = 2
"""RENAME_EXCHANGE on Linux, and RENAME_SWAP on macOS."""
_REPLACED = ".replaced"


@contextmanager
def staging_folder(target: Path) -> Iterator[Path]:
    """A hidden folder beside `target`, for one command at a time. It is removed afterwards.

    So is whatever a command that was killed left in it.
    """
    scratch = target.with_name(f".{target.name}.staging")
    scratch.mkdir(parents=True, exist_ok=True)
    lock = os.open(scratch, os.O_RDONLY)
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise RegionError(f"Another command is changing {quoted(target.name)}.") from None
        try:
            _undo_half_a_swap(scratch, target)
            for leftover in scratch.iterdir():
                shutil.rmtree(leftover)
            yield scratch
        finally:
            _undo_half_a_swap(scratch, target)
            shutil.rmtree(scratch, ignore_errors=True)
    finally:
        os.close(lock)


def swap_in(staged: Path, target: Path) -> None:
    """`staged` is in a staging folder, where the old `target` ends up."""
    for path in [*staged.rglob("*"), staged]:
        if not path.is_symlink():
            _flush(path)
    if not target.exists():
        staged.rename(target)
    elif not _exchange(staged, target):
        target.rename(staged.with_name(_REPLACED))
        staged.rename(target)
    _flush(target.parent)


def _undo_half_a_swap(scratch: Path, target: Path) -> None:
    if (scratch / _REPLACED).is_dir() and not target.exists():
        (scratch / _REPLACED).rename(target)


def _exchange(first: Path, second: Path) -> bool:
    """False where the system or the file system cannot do it in one step."""
    libc, a, b = ctypes.CDLL(None), os.fsencode(first), os.fsencode(second)
    if hasattr(libc, "renameat2"):
        return bool(libc.renameat2(_CURRENT_FOLDER, a, _CURRENT_FOLDER, b, _EXCHANGE) == 0)
    return hasattr(libc, "renamex_np") and libc.renamex_np(a, b, _EXCHANGE) == 0


def _flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
