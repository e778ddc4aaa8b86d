"""Runs a program that ends when this process does, however that comes about."""

import os
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import IO

# The shell kills the program once its own input closes, which the kernel sees to even after
# kill -9. Linux's parent-death signal would not do: it follows a thread, and macOS has none.
_WATCHDOG = """
exec 3<&0 </dev/null
"$@" 3<&- &
program=$!
(read -r _ <&3; kill -9 $program) &
watcher=$!
wait $program
status=$?
kill $watcher 2>/dev/null
exit $status
"""

_lifelines: set[int] = set()


class Child:
    def __init__(
        self, command: Sequence[str | Path], log: IO[bytes], variables: Mapping[str, str]
    ) -> None:
        watched, self._lifeline = os.pipe()
        try:
            self._shell = subprocess.Popen(
                ["/bin/sh", "-c", _WATCHDOG, "sh", *command],
                stdin=watched,
                stdout=log,
                stderr=log,
                env={**os.environ, **variables},
                start_new_session=True,  # Ctrl-C ends a search, whose plan still needs its lines.
            )
        except OSError:
            os.close(self._lifeline)
            raise
        finally:
            os.close(watched)
        _lifelines.add(self._lifeline)
        self._is_stopped = False

    @property
    def is_running(self) -> bool:
        return self._shell.poll() is None

    def wait(self) -> int:
        return self._shell.wait()

    def stop(self) -> None:
        if not self._is_stopped:
            self._is_stopped = True
            _lifelines.discard(self._lifeline)
            os.close(self._lifeline)
        self._shell.wait()


def _let_go() -> None:
    """A forked process must not keep its parent's programs alive."""
    while _lifelines:
        os.close(_lifelines.pop())


os.register_at_fork(after_in_child=_let_go)
