"""Ends a child process when this one ends, however that comes about."""

import os
import signal
import subprocess
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import IO

_ties: set["Tie"] = set()


class Tie:
    """A shell that kills a process once its own input closes, as it does even after kill -9.

    Linux's parent-death signal would not do: it follows a thread, and macOS has none.
    """

    def __init__(self, pid: int) -> None:
        """A negative id stands for a whole group, as it does for `kill`."""
        command = ["/bin/sh", "-c", 'read -r _; kill -s KILL -- "$0" 2>/dev/null', str(pid)]
        self.shell = subprocess.Popen(command, stdin=subprocess.PIPE, start_new_session=True)
        self._pid = pid
        _ties.add(self)

    def cut(self) -> None:
        """Kill it now. Do so too once it has ended, before its id is given to another."""
        if self in _ties:
            _ties.remove(self)
            with self.shell, suppress(ProcessLookupError, PermissionError):
                self.shell.kill()
                os.kill(self._pid, signal.SIGKILL)


class Child(subprocess.Popen[bytes]):
    def __init__(
        self, command: Sequence[str | Path], log: IO[bytes], variables: Mapping[str, str]
    ) -> None:
        super().__init__(
            command,
            stdin=subprocess.DEVNULL,
            stdout=log,
            stderr=log,
            env={**os.environ, **variables},
            start_new_session=True,  # Ctrl-C ends a search, whose plan still needs its lines.
        )
        self._tie = Tie(-self.pid)

    def stop(self) -> None:
        self._tie.cut()
        self.wait()


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _let_go() -> None:
    """A forked process must not keep its parent's children alive."""
    for tie in _ties:
        if tie.shell.stdin:
            tie.shell.stdin.close()


os.register_at_fork(after_in_child=_let_go)
