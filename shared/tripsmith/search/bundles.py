"""Named bundles of numbers and arrays, the only things that kernels pass around.

A bundle is declared as an annotated class and lives as one NumPy record. Numba passes a record as
a single pointer and knows its shapes when compiling, which keeps both calls and compilation cheap.
Arrays are sized for the largest request; pages that a small trip never touches cost nothing.
"""

import mmap
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np

B = TypeVar("B", bound="Bundle")
Int32 = Annotated[int, np.int32]
"""A field that is read straight into lanes."""
CACHE_LINE_BYTES = 64


class Bundle:
    """Fields are scalars, bundles, `Annotated[NDArray[type], *shape]` or
    `Annotated[Sequence[bundle], length]`."""


def new(kind: type[B]) -> B:
    """A bundle with every field zero."""
    dtype = dtype_of(cast(Any, kind))
    # NumPy would ask for huge pages, and clearing those takes longer than a small search.
    pages = mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY)
    return cast(B, np.frombuffer(pages, dtype).view(np.recarray)[0])


@cache
def dtype_of(hint: Any) -> np.dtype[Any]:
    if hint == Int32:
        return np.dtype(np.int32)
    if get_origin(hint) is Annotated:
        container, *shape = get_args(hint)
        return np.dtype((dtype_of(element_of(container)), tuple(shape)))
    if issubclass(hint, Bundle):
        fields = get_type_hints(hint, include_extras=True)
        clashes = fields.keys() & set(dir(np.record))
        if clashes:
            raise TypeError(f"NumPy's own attributes would hide {clashes} with the JIT off")
        return _record({name: dtype_of(field) for name, field in fields.items()})
    return cast("np.dtype[Any]", np.dtype(hint))


def _record(fields: dict[str, np.dtype[Any]]) -> np.dtype[Any]:
    """Large fields start on a cache line, so that no load of lanes spans two."""
    offsets, size, widest = [], 0, 1
    for field in fields.values():
        step = CACHE_LINE_BYTES if field.itemsize >= 4 * CACHE_LINE_BYTES else field.alignment
        offsets.append(size + -size % step)
        size, widest = offsets[-1] + field.itemsize, max(widest, step)
    names, formats, size = list(fields), list(fields.values()), size + -size % widest
    return np.dtype(
        {"names": names, "formats": formats, "offsets": offsets, "itemsize": size}, align=True
    )


def element_of(container: Any) -> Any:
    """`T` of a `Sequence[T]` or an `NDArray[T]`."""
    element = get_args(container)[-1]
    return element if get_origin(container) is Sequence else (get_args(element) or [element])[0]
