"""This process's `osrm-routed` servers: one for each region and mode in use, on loopback.

They map their files into memory, so any number of processes share one copy of a region.
"""

import atexit
import logging
import os
import re
import tempfile
import threading
import time
from pathlib import Path

from tripsmith.children import Child
from tripsmith.regions.programs import programs_to_serve
from tripsmith.regions.region import Region, RegionError, how_to_rebuild
from tripsmith.text import quoted

BLOCK_POINTS = 500
IDLE_SECONDS = 600.0
_START_SECONDS = 60

_log = logging.getLogger(__name__)


class _Server:
    def __init__(self, region: Region, mode: str) -> None:
        self.build_id = region.build_id
        self.used_at = time.monotonic()
        command: list[str | Path] = [
            programs_to_serve(region).folder / "osrm-routed",
            *("--ip", "127.0.0.1", "--port", "0", "--algorithm", "MLD", "--mmap=1"),
            *("--threads", "2", "--max-table-size", str(2 * BLOCK_POINTS)),
            region.streets_path(mode),
        ]
        with tempfile.TemporaryFile() as log:
            self.child = Child(command, log, {"DISABLE_ACCESS_LOGGING": "1"})
            deadline = time.monotonic() + _START_SECONDS
            while True:
                has_failed = self.child.poll() is not None or time.monotonic() > deadline
                printed = os.pread(log.fileno(), 2**16, 0).decode(errors="replace")
                if listening := re.search(r"Listening on: 127\.0\.0\.1:(\d+)\D", printed):
                    self.port = int(listening[1])
                    return
                if has_failed:
                    break
                time.sleep(0.003)
        self.child.stop()
        _log.warning("osrm-routed did not start: %s", printed[-500:].strip())
        raise RegionError(
            f"The streets of the region {quoted(region.name)} cannot be read. "
            + how_to_rebuild(region.name)
        )


_lock = threading.Lock()
_servers: dict[tuple[Path, str], _Server] = {}
_inherited: list[_Server] = []


def port_of(region: Region, mode: str, failed_port: int | None = None) -> int:
    """Starts the server if it has died, is of an older build, or is the one that failed."""
    key = (region.folder, mode)
    with _lock:
        server = _servers.get(key)
        if server and (
            server.build_id != region.build_id
            or server.port == failed_port
            or server.child.poll() is not None
        ):
            _servers.pop(key).child.stop()
        if key not in _servers:
            _servers[key] = _Server(region, mode)
            threading.Thread(target=_stop_when_idle, args=[key, _servers[key]], daemon=True).start()
        _servers[key].used_at = time.monotonic()
        return _servers[key].port


def stop_servers(folder: Path | None = None) -> None:
    """Those of one region, or all."""
    with _lock:
        for key in [key for key in _servers if folder in (None, key[0])]:
            _servers.pop(key).child.stop()


def _stop_when_idle(key: tuple[Path, str], server: _Server) -> None:
    """A server would otherwise keep a removed region's files on the disk."""
    while server.child.poll() is None and time.monotonic() - server.used_at < IDLE_SECONDS:
        time.sleep(1)
    with _lock:
        server.child.stop()
        if _servers.get(key) is server:
            del _servers[key]


def _forget_the_parents_servers() -> None:
    global _lock
    _lock = threading.Lock()
    _inherited.extend(_servers.values())  # Collecting them would warn of a running process.
    _servers.clear()


os.register_at_fork(after_in_child=_forget_the_parents_servers)
atexit.register(stop_servers)
