"""The folder of one `tripsmith serve`: its lock, and where its server listens."""

import fcntl
import re
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import click

_USABLE_SOCKET_PATH = re.compile(r"[\w./-]{1,100}", re.ASCII)
"""The kernel limits the length, and the path has to survive two libraries' URL parsers."""
_LOCK, _SOCKET = "serve.lock", "redis.sock"


@dataclass(frozen=True)
class DataFolder:
    redis_folder: Path
    socket_path: Path

    @property
    def redis_url(self) -> str:
        return f"unix://{self.socket_path}"

    @property
    def redis_log(self) -> Path:
        return self.redis_folder / "server.log"


@contextmanager
def open_data_folder(path: Path) -> Iterator[DataFolder]:
    with ExitStack() as stack:
        redis_folder = path.resolve() / "redis"
        try:
            path.mkdir(mode=0o700, parents=True, exist_ok=True)
            redis_folder.mkdir(exist_ok=True)
            redis_folder.chmod(0o700)
            lock = stack.enter_context((redis_folder / _LOCK).open("wb"))
        except OSError as error:
            raise click.ClickException(f"Cannot keep data in {path}: {error.strerror}.") from None
        try:
            fcntl.lockf(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except OSError:
            raise click.ClickException(
                f"Another `tripsmith serve` is using {path}. Stop it, or choose another --data-dir."
            ) from None
        socket_path = redis_folder / _SOCKET
        socket_path.unlink(missing_ok=True)
        if not _USABLE_SOCKET_PATH.fullmatch(str(socket_path)):
            private = stack.enter_context(tempfile.TemporaryDirectory(dir="/tmp"))
            socket_path = Path(private) / _SOCKET
            with suppress(OSError):
                (redis_folder / _SOCKET).symlink_to(socket_path)
                stack.callback((redis_folder / _SOCKET).unlink, missing_ok=True)
        yield DataFolder(redis_folder, socket_path)


def running_redis_url(path: Path) -> str | None:
    """That of the `serve` that is using the folder."""
    socket_path = (path / "redis" / _SOCKET).resolve()
    return f"unix://{socket_path}" if socket_path.is_socket() else None
