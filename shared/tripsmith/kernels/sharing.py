"""Shares a long compilation with other processes, whose work then comes out of the cache."""

import fcntl
import inspect
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path

from tripsmith.children import Child, usable_cores
from tripsmith.environment import variable_name, writable_cache_folder
from tripsmith.kernels.marks import Kernel, is_compiled

_MOST_HELPERS = 2
"""Each takes 300 MB, and a third would mostly wait for the longest chain of calls."""
_KERNELS_PER_PROCESS = 20
_HELPER = "import sys; from tripsmith.kernels.compiler import help_with; help_with(*sys.argv[1:])"


@contextmanager
def helpers(kernels: list[Kernel]) -> Iterator[Path]:
    """Start them, and give the folder of their locks. If one fails, the rest do its share."""
    processes = min(usable_cores(), 1 + _MOST_HELPERS, len(kernels) // _KERNELS_PER_PROCESS)
    modules = dict.fromkeys(each.function.__module__ for each in kernels)
    root = writable_cache_folder()
    variables = {variable_name("cache_dir"): str(root), "PYTHONPATH": os.pathsep.join(sys.path)}
    with tempfile.TemporaryDirectory(dir=root) as locks, ExitStack() as stack:
        log = stack.enter_context(Path(os.devnull).open("wb"))
        for _ in range(processes - 1):
            with suppress(OSError):
                command = [sys.executable, "-P", "-c", _HELPER, locks, *modules]
                stack.callback(Child(command, log, variables).stop)
        yield Path(locks)


def in_turn(kernels: list[Kernel], locks: Path) -> Iterator[Kernel]:
    """Each after those that it calls, and while no other process is at work on it."""
    while pending := [each for each in kernels if not is_compiled(each)]:
        ready = [each for each in pending if all(map(is_compiled, _callees(each)))]
        for each, mode in [*((each, fcntl.LOCK_NB) for each in ready), (pending[0], 0)]:
            with (locks / f"{each.function.__module__}.{each.function.__name__}").open("w") as lock:
                try:
                    fcntl.flock(lock, fcntl.LOCK_EX | mode)
                except BlockingIOError:
                    continue
                yield each
                break


@cache
def _callees(caller: Kernel) -> set[Kernel]:
    names = inspect.getclosurevars(caller.function)
    used = (*names.globals.values(), *names.nonlocals.values())
    called = [each for each in used if isinstance(each, Kernel) and each is not caller]
    return {deep for each in called for deep in (_callees(each) if each.is_inline else [each])}
