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
    """A process group, whose shell kills it once its own input closes, as it does after kill -9.

    Linux's parent-death signal would not do: it follows a thread, and macOS has none.
    A terminal's Ctrl-C does not reach the group.
    """

    def __init__(self) -> None:
        command = ["/bin/sh", "-c", "read -r _; kill -s KILL 0"]
        self.shell = subprocess.Popen(command, stdin=subprocess.PIPE, process_group=0)
        self.group = self.shell.pid
        _ties.add(self)

    def cut(self) -> None:
        """Kill the group now."""
        if self in _ties:
            _ties.remove(self)
            with self.shell, suppress(ProcessLookupError, PermissionError):
                os.killpg(self.group, signal.SIGKILL)


class Child(subprocess.Popen[bytes]):
    def __init__(
        self, command: Sequence[str | Path], log: IO[bytes], variables: Mapping[str, str]
    ) -> None:
        self._tie = Tie()
        try:
            super().__init__(
                command,
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={**os.environ, **variables},
                process_group=self._tie.group,
            )
        except OSError:
            self._tie.cut()
            raise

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
