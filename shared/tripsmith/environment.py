"""The one reader of environment variables. `service.settings` parses the service's through it."""

import atexit
import os
import shutil
import tempfile
from functools import cache
from pathlib import Path

PREFIX = "TRIPSMITH_"

_OSRM_SETTINGS = {"car": "osrm_url", "bicycle": "osrm_bicycle_url", "foot": "osrm_foot_url"}


def variable_name(name: str) -> str:
    return PREFIX + name.upper()


def setting(name: str) -> str:
    """`TRIPSMITH_<NAME>`. An empty variable counts as unset: a compose file passes that for one."""
    return setting_or_empty(name, "")


def setting_or_empty(name: str, default: str) -> str:
    """For the few settings that an empty value turns off."""
    return os.environ.get(variable_name(name), default).strip()


def pass_to_children(name: str, value: str) -> None:
    """Set a setting for this process and for those that it starts."""
    os.environ[variable_name(name)] = value


def catalogs_folder() -> Path | None:
    return Path(folder) if (folder := setting("catalogs")) else None


def cache_folder() -> Path:
    """It may not exist or be writable. Raises RuntimeError for a user who has no home."""
    if chosen := setting("cache_dir") or os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "tripsmith"


@cache
def writable_cache_folder() -> Path:
    try:
        root = cache_folder()
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except (OSError, RuntimeError):
        # A cache holds code, so a folder that other users can write to is no substitute.
        root = Path(tempfile.mkdtemp(prefix="tripsmith-"))
        atexit.register(shutil.rmtree, root, ignore_errors=True)
    return root


def osrm_urls() -> dict[str, str]:
    """By travel mode, for the modes that have a server."""
    return {mode: url for mode, name in _OSRM_SETTINGS.items() if (url := setting(name))}
