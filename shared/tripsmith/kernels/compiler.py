"""Turns marked functions into cached machine code."""

import hashlib
import inspect
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any, cast, get_origin, get_type_hints

import numba
from numba.core import event
from numba.core.caching import Cache, UserProvidedCacheLocator
from numba.core.compiler_lock import global_compiler_lock
from numba.extending import typeof_impl

from tripsmith.environment import writable_cache_folder
from tripsmith.kernels import codegen, sharing
from tripsmith.kernels.lanes import Lanes
from tripsmith.kernels.linking import by_symbol
from tripsmith.kernels.marks import KERNELS, Kernel, is_compiled
from tripsmith.kernels.structs import dtype_of, element_of


def compile_kernels(*packages: str, announce: Callable[[], None] | None = None) -> None:
    """Compile or load the kernels that these packages have defined so far.

    `announce` is called once, if and when one is compiled rather than loaded.
    """
    if vars(numba.config)["DISABLE_JIT"]:
        return
    wanted = [each for each in KERNELS if each.function.__module__.startswith(packages)]
    miss = _FirstCompilation(announce)
    listening = event.install_listener("numba:compile", miss)
    with global_compiler_lock, listening, _loading_only_machine_code():
        for each in wanted:
            if not is_compiled(each) and not miss.has_happened:
                _compile(each)
        if rest := [each for each in wanted if not is_compiled(each)]:
            with sharing.helpers(rest) as locks:
                for each in sharing.in_turn(rest, locks):
                    _compile(each)


def help_with(locks: str, *modules: str) -> None:
    """What a process of `sharing.helpers` does."""
    for module in modules:
        import_module(module)
    with _loading_only_machine_code():
        for each in sharing.in_turn(KERNELS, Path(locks)):
            _compile(each)


@contextmanager
def _loading_only_machine_code() -> Iterator[None]:
    """Before each load Numba imports all that it can compile, which only a miss needs."""
    cache: Any = Cache
    theirs, cache.load_overload = cache.load_overload, cache._load_overload
    try:
        yield
    finally:
        cache.load_overload = theirs


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[], None] | None) -> None:
        self._announce = announce
        self.has_happened = False

    def on_start(self, _: object) -> None:
        if self._announce and not self.has_happened:
            self._announce()
        self.has_happened = True

    def on_end(self, _: object) -> None:
        pass


class CacheLocator(UserProvidedCacheLocator):
    """Numba would name a cache after the source's folder, and compile again for every copy."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name


@typeof_impl.register(Kernel)
def _type_in_a_caller(callee: Kernel, _: object) -> Any:
    """An inline kernel is compiled only when a caller is, so loading from the cache skips it."""
    if callee.is_inline and callee.numba_type is None:
        callee.numba_type = numba.typeof(_jit(callee, forceinline=True, no_cpython_wrapper=True))
    return callee.numba_type


def _compile(each: Kernel) -> None:
    folder = writable_cache_folder() / _digest(each.function.__module__)
    locator = f"{__name__}.{CacheLocator.__name__}"
    # The loops that gain from vectors use lanes. The rest are short, and only lose by it.
    with _configured(CACHE_DIR=str(folder), CACHE_LOCATOR_CLASSES=locator, LOOP_VECTORIZE=0):
        try:
            compiled = _jit(each, cache=True)
        except Exception:
            # A damaged cache can raise nearly anything. A fault in the source will raise again.
            source = Path(inspect.getfile(each.function))
            for path in folder.glob(f"*/{source.stem}.{each.function.__name__}-*"):
                path.unlink(missing_ok=True)
            compiled = _jit(each, cache=True)
    (result,) = compiled.overloads.values()
    each.numba_type = by_symbol(each, result)
    # Numba's dispatcher would spend far longer on the types of the structs than the kernel runs.
    each.run = result.entry_point


def _jit(each: Kernel, **options: bool) -> Any:
    hints = get_type_hints(each.function)
    hints.pop("return")
    # Without Numba's runtime (`_nrt`) there is no reference counting around each array access.
    each.dispatcher = cast(Any, numba.njit)(
        [tuple(_numba_type(hint) for hint in hints.values())],
        nogil=True,
        error_model="numpy",
        no_cfunc_wrapper=each.is_inline,
        _nrt=False,
        **options,
    )(each.function)
    return each.dispatcher


@contextmanager
def _configured(**settings: object) -> Iterator[None]:
    """Numba's settings are global, and the program that imports this may use Numba too."""
    theirs = {name: getattr(numba.config, name) for name in settings}
    vars(numba.config).update(settings)
    try:
        yield
    finally:
        vars(numba.config).update(theirs)


@cache
def _numba_type(hint: Any) -> Any:
    if hint == Lanes:
        return codegen.INTS
    if hasattr(hint, "_fields"):  # A named tuple, for arrays whose sizes have no useful bound.
        members = [_numba_type(each) for each in get_type_hints(hint).values()]
        return numba.types.BaseTuple.from_types(members, hint)
    if get_origin(hint) is None:
        return numba.from_dtype(dtype_of(hint))
    return numba.from_dtype(dtype_of(element_of(hint)))[::1]


@cache
def _digest(module_name: str) -> str:
    """Of all that a module's kernels may depend on. Numba watches only the module's own source."""
    module = sys.modules[module_name]
    parts = [Path(inspect.getfile(module)).read_bytes(), _own_sources()]
    for name, value in sorted(vars(module).items()):
        if isinstance(value, Kernel) and value.function.__module__ != module_name:
            parts.append(_digest(value.function.__module__).encode())
        elif name.isupper() and isinstance(value, int | float):
            parts.append(repr(value).encode())
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


@cache
def _own_sources() -> bytes:
    return b"".join(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py")))
