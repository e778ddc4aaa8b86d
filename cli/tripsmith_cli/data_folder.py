"""The folder of one `tripsmith serve`: its lock, and where its server listens."""

import fcntl
import os
import re
import signal
import tempfile
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import click
import psutil

_USABLE_SOCKET_PATH = re.compile(r"[\w./-]{1,100}", re.ASCII)
"""The kernel limits the length, and the path has to survive two libraries' URL parsers."""
_LOCK, _SOCKET = "serve.lock", "redis.sock"


@dataclass(frozen=True)
class DataFolder:
    redis_folder: Path
    socket_path: Path
    lock: BinaryIO

    @property
    def redis_url(self) -> str:
        return f"unix://{self.socket_path}"

    @property
    def redis_log(self) -> Path:
        return self.redis_folder / "server.log"

    def note_process(self, pid: int) -> None:
        """The start time tells it from a later process that has the same id."""
        with suppress(psutil.Error, OSError):
            self.lock.write(f"{pid} {psutil.Process(pid).create_time()}\n".encode())


@contextmanager
def open_data_folder(path: Path) -> Iterator[DataFolder]:
    with ExitStack() as stack:
        redis_folder = path.resolve() / "redis"
        try:
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
            redis_folder.mkdir(exist_ok=True)
            redis_folder.chmod(0o700)
            lock = stack.enter_context((redis_folder / _LOCK).open("a+b", buffering=0))
        except OSError as error:
            raise click.ClickException(f"Cannot keep data in {path}: {error.strerror}.") from None
        try:
            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise click.ClickException(
                f"Another `tripsmith serve` is using {path}. Stop it, or choose another --data-dir."
            ) from None
        _end_leftovers(lock)
        socket_path = redis_folder / _SOCKET
        socket_path.unlink(missing_ok=True)
        if not _USABLE_SOCKET_PATH.fullmatch(str(socket_path)):
            private = stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp"))
            socket_path = Path(private) / _SOCKET
            with suppress(OSError):
                (redis_folder / _SOCKET).symlink_to(socket_path)
                stack.callback((redis_folder / _SOCKET).unlink, missing_ok=True)
        yield DataFolder(redis_folder, socket_path, lock)


def running_redis_url(path: Path) -> str | None:
    """That of the `serve` that is using the folder."""
    socket_path = (path / "redis" / _SOCKET).resolve()
    return f"unix://{socket_path}" if socket_path.is_socket() else None


def _end_leftovers(lock: BinaryIO) -> None:
    """End what a killed `serve` left running, as it can on systems other than Linux."""
    lock.seek(0)
    for line in lock.read().splitlines():
        with suppress(psutil.Error, OSError, ValueError):
            pid, started = line.split()
            process = psutil.Process(int(pid))
            if process.create_time() == float(started):
                os.killpg(process.pid, signal.SIGKILL)
                _await_death(process)
    lock.truncate(0)


def _await_death(process: psutil.Process) -> None:
    deadline = time.monotonic() + 5
    while process.status() != psutil.STATUS_ZOMBIE and time.monotonic() < deadline:
        time.sleep(0.02)
