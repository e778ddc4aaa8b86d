"""Tells a full disk from the other reasons for which Redis fails."""

import shutil
from contextlib import suppress
from pathlib import Path

from tripsmith import environment

EMBEDDED_FOLDER = "embedded_redis_folder"
"""The setting through which `serve` tells its parts where its server writes."""

_FULL_BELOW_BYTES = 256 * 1024


def is_disk_full(folder: Path) -> bool:
    with suppress(OSError):
        return shutil.disk_usage(folder).free < _FULL_BELOW_BYTES
    return False


def is_redis_disk_full(error: Exception) -> bool:
    """A server that syncs every write exits when one fails, so then only the disk can say."""
    folder = environment.setting(EMBEDDED_FOLDER)
    return "No space left" in str(error) or (bool(folder) and is_disk_full(Path(folder)))
