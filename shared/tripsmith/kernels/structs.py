"""Structs of numbers and arrays, which kernels pass around.

A struct is declared as an annotated class and lives in one block of memory. Numba passes it as a
single pointer and knows its shapes when compiling, which keeps both calls and compilation cheap.
Arrays are sized for the largest request; pages that a small trip never touches cost nothing.
"""

import ctypes
import mmap
from collections.abc import Sequence
from functools import cache
from typing import Annotated, Any, TypeVar, cast, get_args, get_origin, get_type_hints

import numpy as np
from numpy.ctypeslib import as_ctypes_type
from numpy.typing import NDArray

S = TypeVar("S", bound="Struct")
Int32 = Annotated[int, np.int32]
"""A field that is read straight into lanes."""
CACHE_LINE_BYTES = 64


class Struct:
    """Fields are scalars, structs, `Annotated[NDArray[type], *shape]` or
    `Annotated[Sequence[struct], length]`."""


def new(kind: type[S]) -> S:
    """A struct with every field zero."""
    dtype = dtype_of(cast(Any, kind))
    # NumPy would ask for huge pages, and clearing those takes longer than a small search.
    pages = mmap.mmap(-1, dtype.itemsize, access=mmap.ACCESS_COPY)
    return cast(S, _view(dtype, memoryview(pages)))


def zero(target: Struct) -> None:
    buffer = cast(View, target).data
    buffer[:] = bytes(len(buffer))


def assign(target: S, source: S) -> None:
    cast(View, target).data[:] = cast(View, source).data


def accumulate(target: S, source: S) -> None:
    """Add each field of `source`, a number or a flat array of integers, to that of `target`."""
    for name in cast(View, target).layout.names or ():
        value = getattr(target, name)
        value += getattr(source, name)
        setattr(target, name, value)


def records(structs: Sequence[Struct]) -> NDArray[np.void]:
    """A field that is a sequence of structs, as opaque items that NumPy can move about."""
    views = cast(_Views, structs)
    return np.frombuffer(views.buffer, f"V{views.dtype.itemsize}")


class View(ctypes.Structure):
    """A struct as Python sees it. A NumPy record would take microseconds for each field."""

    layout: np.dtype[Any]
    data: memoryview

    def __getattr__(self, name: str) -> Any:
        """An array or a struct within it, whose view is made at its first use."""
        if not (fields := self.layout.fields) or name not in fields:
            raise AttributeError(name)
        dtype, offset, *_ = fields[name]
        buffer = self.data[offset : offset + dtype.itemsize]
        if not dtype.base.names:
            part: Any = np.ndarray(dtype.shape, dtype.base, buffer)
        else:
            part = _Views(buffer, dtype.base) if dtype.shape else _view(dtype, buffer)
        return vars(self).setdefault(name, part)


def _view(dtype: np.dtype[Any], buffer: memoryview) -> View:
    view = _view_class(dtype).from_buffer(buffer)
    view.data = buffer
    return view


class _Views(dict[int, View]):
    def __init__(self, buffer: memoryview, dtype: np.dtype[Any]) -> None:
        self.buffer, self.dtype = buffer, dtype

    def __missing__(self, index: int) -> View:
        size = self.dtype.itemsize
        self[index] = _view(self.dtype, self.buffer[int(index) * size :][:size])
        return self[index]


@cache
def _view_class(dtype: np.dtype[Any]) -> type[View]:
    scalars: list[tuple[str, Any]] = []
    size = 0
    for name, (field, offset, *_) in (dtype.fields or {}).items():
        if not (field.shape or field.names):
            scalars += ("", ctypes.c_byte * (offset - size)), (name, as_ctypes_type(field))
            size = offset + field.itemsize
    return type("View", (View,), {"_fields_": scalars, "layout": dtype})


@cache
def dtype_of(hint: Any) -> np.dtype[Any]:
    if hint == Int32:
        return np.dtype(np.int32)
    if get_origin(hint) is Annotated:
        container, *shape = get_args(hint)
        return np.dtype((dtype_of(element_of(container)), tuple(shape)))
    if issubclass(hint, Struct):
        fields = get_type_hints(hint, include_extras=True)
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
