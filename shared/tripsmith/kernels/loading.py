"""Loads kernels' machine code from the cache, where each module has an object file.

Numba takes half a second and 60 MB, so only the process that fills the cache imports it.
"""

import fcntl
import gzip
import hashlib
import inspect
import os
import sys
import tempfile
import threading
import zlib
from collections.abc import Callable
from functools import cache
from importlib import import_module
from itertools import chain
from pathlib import Path
from typing import Any

import llvmlite
import numpy as np
from llvmlite import binding

from tripsmith.children import Child
from tripsmith.environment import writable_cache_folder
from tripsmith.kernels.calls import ENTRY, caller
from tripsmith.kernels.links import Follower
from tripsmith.kernels.marks import KERNELS, Kernel, is_compiled, kernels_of
from tripsmith.kernels.structs import Struct

_LOADING = threading.Lock()


def load_kernels(announce: Callable[[], None] | None = None) -> None:
    """Those of all the modules imported so far. `announce` is called before compiling any."""
    if os.environ.get("NUMBA_DISABLE_JIT", "0") != "0":
        return
    with _LOADING:
        waiting = [each for each in list(KERNELS.values()) if not is_compiled(each)]
        modules = list(dict.fromkeys(each.__module__ for each in waiting if not each.is_inline))
        for module in modules:
            import_module(module)  # Another thread may be half way through it.
        if not all(codes := list(map(_cached, modules))):
            if announce:
                announce()
            _fill_cache(modules)
            codes = list(map(_cached, modules))
        for code in codes:
            _engine().add_object_file(binding.ObjectFileRef.from_data(code))
        for each in chain(*map(kernels_of, modules)):
            each.run = caller(each, _engine().get_function_address(ENTRY.format(each.symbol)))


def processor() -> Any:
    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    name, features = binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten()
    target = binding.Target.from_triple(binding.get_process_triple())
    return target.create_target_machine(name, features, opt=3, jit=True)


@cache
def _engine() -> Any:
    return binding.create_mcjit_compiler(binding.parse_assembly(""), processor())


def _cached(module: str) -> bytes | None:
    """It is zipped for the checksum: damaged machine code could do anything."""
    try:
        return gzip.decompress(_path(module).read_bytes())
    except (OSError, EOFError, zlib.error):
        return None


def _fill_cache(modules: list[str]) -> None:
    folder = writable_cache_folder()
    with (folder / "lock").open("w") as lock, tempfile.TemporaryFile() as log:
        fcntl.flock(lock, fcntl.LOCK_EX)  # Whoever held it may have done the work.
        if not (jobs := [f"{each}={_path(each)}" for each in modules if not _cached(each)]):
            return
        command = [sys.executable, "-P", "-m", "tripsmith.kernels.compiler", *jobs]
        # Numba only translates. Its own optimising would be repeated in each caller.
        child = Child(command, log, {"PYTHONPATH": os.pathsep.join(sys.path), "NUMBA_OPT": "0"})
        try:
            child.wait()
        finally:
            child.stop()
        if child.returncode:
            log.seek(0)
            raise RuntimeError(f"Compiling failed.\n{log.read().decode(errors='replace')}")


def _path(module: str) -> Path:
    return writable_cache_folder() / f"{module}-{_digest(module)}.o.gz"


@cache
def _digest(name: str) -> str:
    """Of all that a module's kernels may depend on."""
    module = sys.modules[name]
    parts = [Path(inspect.getfile(module)).read_bytes(), _toolchain()]
    for key, each in sorted(vars(module).items()):
        value = each.kind if isinstance(each, Follower) else each
        is_struct = isinstance(value, type) and issubclass(value, (Struct, tuple))
        if (is_struct or isinstance(value, Kernel)) and value.__module__ != name:
            parts.append(_digest(value.__module__).encode())
        elif key.isupper() and isinstance(value, int | float | np.ndarray):
            parts.append(np.array(value).tobytes())
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


@cache
def _toolchain() -> bytes:
    sources = b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
    host = binding.get_process_triple(), binding.get_host_cpu_features().flatten()
    return hashlib.sha256(sources + repr((llvmlite.__version__, host)).encode()).digest()
