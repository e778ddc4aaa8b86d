"""Turns annotated functions into cached machine code."""

import atexit
import hashlib
import inspect
import os
import shutil
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast, get_origin, get_type_hints

import numba
from numba.core import event
from numba.core.caching import UserProvidedCacheLocator

from tripsmith.model.problem import NEVER
from tripsmith.search.bundles import dtype_of, element_of
from tripsmith.search.linking import by_symbol

F = TypeVar("F", bound=Callable[..., Any])
CORE = Path(__file__).parent


def kernel(function: F) -> F:
    """Compile on import, for the annotated types alone. Kernels cannot allocate arrays."""
    compiled = _compile(function, forceinline=False)
    return compiled if vars(numba.config)["DISABLE_JIT"] else cast(F, by_symbol(compiled))


def inline(function: F) -> F:
    """A small kernel that is merged into its callers."""
    return _compile(function, forceinline=True)


@contextmanager
def announcing(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once, if and when a kernel is compiled rather than loaded."""
    with event.install_listener("numba:compile", _FirstCompilation(announce)):
        yield


class _FirstCompilation(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self._pending = [announce]

    def on_start(self, _: object) -> None:
        while self._pending:
            self._pending.pop()()

    def on_end(self, _: object) -> None:
        pass


class CacheLocator(UserProvidedCacheLocator):
    """Numba would name a cache after the source's folder, and compile again for every copy."""

    @classmethod
    def get_suitable_cache_subpath(cls, py_file: str) -> str:
        return Path(py_file).parent.name


def _compile(function: F, forceinline: bool) -> F:
    hints = get_type_hints(function)
    hints.pop("return")
    # Without Numba's runtime (`_nrt`) there is no reference counting around each array access.
    decorate = cast(Any, numba.njit)(
        [tuple(_numba_type(hint) for hint in hints.values())],
        cache=True,
        nogil=True,
        error_model="numpy",
        no_cfunc_wrapper=forceinline,
        forceinline=forceinline,
        _nrt=False,
    )
    folder = _cache_folder(Path(inspect.getfile(function)).parent)
    # The loops that gain from vectors use lanes. The rest are short, and only lose by it.
    locator = f"{__name__}.{CacheLocator.__name__}"
    with _configured(CACHE_DIR=str(folder), CACHE_LOCATOR_CLASSES=locator, LOOP_VECTORIZE=0):
        return cast(F, decorate(function))


@contextmanager
def _configured(**settings: object) -> Iterator[None]:
    """Numba's settings are global, and the program that imports this may use Numba too."""
    theirs = {name: getattr(numba.config, name) for name in settings}
    vars(numba.config).update(settings)
    try:
        yield
    finally:
        vars(numba.config).update(theirs)


def _numba_type(hint: Any) -> Any:
    if get_origin(hint) is None:
        return numba.from_dtype(dtype_of(hint))
    return numba.from_dtype(dtype_of(element_of(hint)))[::1]


@cache
def _cache_folder(package: Path) -> Path:
    """Named after every source that a kernel in `package` may use: Numba watches only its own."""
    sources = {*CORE.glob("*.py"), *package.glob("*.py")}
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in sorted(sources)))
    digest.update(str(NEVER).encode())
    return _cache_root() / digest.hexdigest()[:16]


@cache
def _cache_root() -> Path:
    chosen = os.environ.get("TRIPSMITH_CACHE_DIR") or os.environ.get("NUMBA_CACHE_DIR")
    try:
        caches = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache")
        root = Path(chosen) if chosen else caches / "tripsmith"
        root.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=root).close()
    except (OSError, RuntimeError):
        # A cache holds code, so a folder that other users can write to is no substitute.
        root = Path(tempfile.mkdtemp(prefix="tripsmith-"))
        atexit.register(shutil.rmtree, root, ignore_errors=True)
    return root
